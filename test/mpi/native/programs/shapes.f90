! Gives the vectors 100 * point + component in the shapes that solvers have, and two tetrahedra as columns of tables.
program shapes
  use, intrinsic :: iso_c_binding
  use catalyze
  implicit none
  real(c_double), pointer :: shared(:, :, :, :)
  real(c_float) :: points(5, 3) = reshape([0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 0, 1, 1], [5, 3])
  integer :: cells(2, 4) = reshape([1, 2, 2, 3, 3, 4, 4, 5], [2, 4])
  type(c_ptr) :: memory
  real(c_double) :: haloed(0:4, 0:5, -1:2, 4), tensors(3, 3, 24)
  type :: particle
    integer(c_int16_t) :: id
    real(c_double) :: mass
  end type
  type(particle), target :: particles(5)
  real(c_double), pointer :: masses(:)
  logical :: due

  call check(catalyze_allocate(8_c_size_t * 24 * 14, memory))
  call c_f_pointer(memory, shared, [3, 4, 2, 14])
  call check(catalyze_initialize())
  call check(catalyze_add_input("box"))
  call check(catalyze_add_input("cube"))
  call check(catalyze_add_input("mesh"))
  call check(catalyze_add_pipeline("pipeline.json"))
  call check(catalyze_request(0, 0.0_c_double, due))

  call check(catalyze_curvilinear_grid([1, 3, 1, 4, 1, 2]))
  call check(catalyze_grid_array(CATALYZE_POINTS, planes([3, 4, 2], 3)))
  call give("last", planes([3, 4, 2], 3), 3)
  call give("first", side_by_side([3, 4, 2], 3), 3)
  call give("pair first", side_by_side([3, 4, 2], 2), 2)
  call give("list", reshape(planes([3, 4, 2], 3), [24, 3]), 3)
  call give("tensor", reshape(planes([3, 4, 2], 9), [3, 4, 2, 3, 3]), 9)
  call give("rows", reshape(side_by_side([3, 4, 2], 3), [9, 4, 2]), 3)
  call give("flat", reshape(side_by_side([3, 4, 2], 3), [72]), 3)
  haloed(1:3, 4:1:-1, 0:1, 2:) = planes([3, 4, 2], 3)
  call check(catalyze_field(CATALYZE_POINT_DATA, "section", haloed(1:3, 4:1:-1, 0:1, 2:), components=3))
  tensors(:2, :2, :) = reshape(side_by_side([3, 4, 2], 4), [2, 2, 24])
  call give("packed", tensors(:2, :2, :), 4)
  shared = 0
  call check(catalyze_field(CATALYZE_POINT_DATA, "in place", shared(:, :, :, 2:13), components=12))
  shared(:, :, :, 2:13) = planes([3, 4, 2], 12)
  call check(catalyze_field(CATALYZE_POINT_DATA, "no axis", shared, component_axis=5))
  call check(catalyze_field(CATALYZE_POINT_DATA, "wrong axis", shared, components=3, component_axis=4))

  call check(catalyze_select_input("cube"))
  call check(catalyze_image([1, 3, 1, 3, 1, 3]))
  call give("unsaid", side_by_side([3, 3, 3], 3), 3)
  call give("unsaid", side_by_side([3, 3, 3], 3), 3)
  call give("last", planes([3, 3, 3], 3), 3)
  call check(catalyze_field(CATALYZE_POINT_DATA, "said last", planes([3, 3, 3], 3), component_axis=4))
  call check(catalyze_field(CATALYZE_POINT_DATA, "said first", side_by_side([3, 3, 3], 3), 3, component_axis=1))

  call check(catalyze_select_input("mesh"))
  call check(catalyze_unstructured_grid(CATALYZE_TETRA, 1))
  call check(catalyze_grid_array(CATALYZE_POINTS, points))
  call check(catalyze_grid_array(CATALYZE_CONNECTIVITY, cells))
  call give("list", reshape(planes([5, 1, 1], 3), [5, 3]), 3)
  particles%mass = [0, 100, 200, 300, 400]
  masses => particles%mass
  call check(catalyze_field(CATALYZE_POINT_DATA, "member", particles%mass))
  call check(catalyze_field(CATALYZE_POINT_DATA, "pointer to member", masses))
  call check(catalyze_field(CATALYZE_FIELD_DATA, "scalar", masses(2)))
  call check(catalyze_field(CATALYZE_FIELD_DATA, "none", masses(2:1)))
  call check(catalyze_field(CATALYZE_FIELD_DATA, "no planes", planes([0, 1, 1], 3), components=3))
  call check(catalyze_field(CATALYZE_FIELD_DATA, "no rows", pack(points, .false.), components=3))
  call check(catalyze_coprocess())
  call check(catalyze_finalize())

contains

  function planes(n, components) result(q)
    integer, intent(in) :: n(3), components
    real(c_double) :: q(n(1), n(2), n(3), components)
    integer :: p, c
    q = reshape([((100 * p + c, p=0, product(n) - 1), c=0, components - 1)], shape(q))
  end function

  function side_by_side(n, components) result(q)
    integer, intent(in) :: n(3), components
    real(c_double) :: q(components, n(1), n(2), n(3))
    integer :: p, c
    q = reshape([((100 * p + c, c=0, components - 1), p=0, product(n) - 1)], shape(q))
  end function

  subroutine give(name, values, components)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: values(..)
    integer, intent(in) :: components
    call check(catalyze_field(CATALYZE_POINT_DATA, name, values, components))
  end subroutine

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= CATALYZE_OK) print "(i0, 1x, a)", status, catalyze_error_message()
  end subroutine
end program
