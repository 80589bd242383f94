! Two inputs through the Fortran module: 1-based cells, sections, padded text and memory from the allocator.
program module_calls
  use, intrinsic :: iso_c_binding
  use catalyze
  implicit none
  real(c_float) :: points(3, 4) = reshape([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 4])
  real(c_double), pointer :: padded(:, :)
  character(40) :: name = "mesh"
  type(c_ptr) :: memory
  logical :: due
  integer :: i

  call check(catalyze_allocate(8_c_size_t * 20, memory))
  call c_f_pointer(memory, padded, [5, 4])
  padded = reshape([(i, i=1, 20)], [5, 4])
  call check(catalyze_initialize(output_directory="results  "))
  call check(catalyze_enable_live("no-server.json", wait=0.01_c_double))
  call check(catalyze_add_input(name))
  call check(catalyze_add_input("blocks"))
  call check(catalyze_add_pipeline("pipeline.json", '{"every": 7}'))
  call check(catalyze_request(3_c_int64_t, 0.5_c_double, due))
  print "(l1)", due
  call check(catalyze_request(3, 0.5_c_double, due, force=.true.))
  print "(4l1)", due, catalyze_needs_grid(), catalyze_needs_input(), catalyze_overlaps()

  call check(catalyze_unstructured_grid(CATALYZE_MIXED_CELLS, 1))
  call check(catalyze_grid_array(CATALYZE_POINTS, points))
  call check(catalyze_grid_array(CATALYZE_TYPES, [CATALYZE_TETRA, CATALYZE_POLYGON]))
  call check(catalyze_grid_array(CATALYZE_CONNECTIVITY, int([1, 2, 3, 4, 4, 3, 2], c_int64_t)))
  call check(catalyze_grid_array(CATALYZE_OFFSETS, [1, 5, 8]))
  call check(catalyze_grid_array(CATALYZE_CELL_GHOSTS, int([0, 1], c_int8_t)))
  call check(catalyze_field(CATALYZE_POINT_DATA, "v", points(1:2, :), components=2, role=CATALYZE_ACTIVE_TCOORDS))
  call check(catalyze_text_field(CATALYZE_FIELD_DATA, "title", name))
  call check(catalyze_field(CATALYZE_POINT_DATA, "odd", points, components=5))

  call check(catalyze_select_input("blocks"))
  call check(catalyze_composite(CATALYZE_MULTIBLOCK))
  call check(catalyze_begin_block(1, name))
  call check(catalyze_rectilinear_grid([1, 3, 1, 2, 1, 1]))
  call check(catalyze_grid_array(CATALYZE_X, padded(2, 1:3)))
  call check(catalyze_grid_array(CATALYZE_Y, padded(4:5, 1)))
  call check(catalyze_field(CATALYZE_POINT_DATA, "section", padded(2:4, 2:3)))
  call check(catalyze_field(CATALYZE_POINT_DATA, "interior", &
                            catalyze_interior(catalyze_scalars(CATALYZE_FLOAT64, memory, 20_c_int64_t), [5, 4, 1], [1, 1, 0])))
  call check(catalyze_end_block())
  call check(catalyze_coprocess())
  call check(catalyze_finalize())
  call check(catalyze_free(memory))

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= CATALYZE_OK) print "(i0, 1x, a)", status, catalyze_error_message()
  end subroutine
end program
