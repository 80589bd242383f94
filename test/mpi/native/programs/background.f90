! Writes one step in the background, and prints whether the series is there after it, and after waiting.
program background
  use catalyze
  implicit none
  logical :: listed
  logical :: due
  real(8) :: u(8) = 1

  print "(i0)", catalyze_initialize(background_writing=.true., queue_megabytes=2001)
  call check(catalyze_initialize(background_writing=.true., queue_megabytes=1))
  call check(catalyze_add_pipeline("pipeline.json"))
  call check(catalyze_request(0, 0d0, due))
  call check(catalyze_image([0, 1, 0, 1, 0, 1]))
  call check(catalyze_field(CATALYZE_POINT_DATA, "u", u))
  call check(catalyze_coprocess())
  inquire (file="input.pvd", exist=listed)
  print "(l1)", listed
  call check(catalyze_wait())
  inquire (file="input.pvd", exist=listed)
  print "(l1)", listed
  call check(catalyze_finalize())

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= CATALYZE_OK) error stop catalyze_error_message()
  end subroutine
end program
