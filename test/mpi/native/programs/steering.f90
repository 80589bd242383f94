! Prints what it reads before and after a step.
program steering
  use, intrinsic :: iso_c_binding
  use catalyze
  implicit none
  real(c_double) :: dt = 0.5d0, place(2) = [1d0, 2d0], v(2, 1) = 3d0
  integer :: passes = 4
  logical :: halt = .false., due

  call check(catalyze_initialize())
  call check(catalyze_declare("dt", dt, min=0d0, description="The time step."))
  call check(catalyze_declare("where", place))
  call check(catalyze_declare("passes", passes, max=9))
  call check(catalyze_declare("stop", halt))
  call check(catalyze_add_pipeline("steer.mjs"))
  call check(catalyze_add_pipeline("back.json"))
  if (catalyze_steered("dt", passes) /= CATALYZE_BAD_CALL .or. passes /= 4) error stop "0.5 was read as an integer"
  call show()
  call check(catalyze_request(1, 0.5d0, due))
  call check(catalyze_image([0, 1, 0, 0, 0, 0]))
  call check(catalyze_field(CATALYZE_CELL_DATA, "v", v, components=2))
  call check(catalyze_coprocess())
  call show()
  call check(catalyze_finalize())

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= CATALYZE_OK) error stop catalyze_error_message()
  end subroutine

  subroutine show()
    real(c_double), allocatable :: back(:, :)
    integer(c_int64_t) :: step
    call check(catalyze_steered("dt", dt))
    call check(catalyze_steered("where", place))
    call check(catalyze_steered("passes", passes))
    call check(catalyze_steered("stop", halt))
    call check(catalyze_result("back", back, array="v", step=step))
    print "(3f5.2, l2, 4i2, *(f5.2))", dt, place, halt, passes, step, shape(back), back
  end subroutine
end program
