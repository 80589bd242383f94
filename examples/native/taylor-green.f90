! The Taylor-Green vortex at a Reynolds number of 100, in a periodic box of side 2 pi. The solver is weakly compressible,
! with central differences and three Runge-Kutta stages. Its pipeline sees every step, and saves only a few.
!
!   mpirun -np 2 taylor-green taylor-green.json [last step] [points along an edge] [waves along z]
!
! It goes on from its restart file if there is one, on any number of ranks. With no wave along z, the vortex keeps its
! shape and decays as exp(-2 nu t).
program taylor_green
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
  use mpi_f08
  use catalyze
  implicit none

  real(dp), parameter :: pi = acos(-1.0_dp), nu = 0.01_dp, sound_speed = 5
  character(*), parameter :: restart_file = "results/taylor-green/restart.bin"
  ! This rank updates the planes from first to last. q holds u, v, w and p, with a layer of copies all around.
  integer :: rank, ranks, n, first, last, first_step, last_step, step
  real(dp), allocatable :: q(:, :, :, :), before(:, :, :, :), rate(:, :, :, :)
  real(dp) :: h, dt
  character(4096) :: pipeline

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call get_command_argument(1, pipeline)
  last_step = argument(2, 200)
  n = argument(3, 32)
  if (n < ranks) error stop "Give at least as many points along an edge as there are ranks."
  call set_up(waves=argument(4, 1))
  call load_restart()

  call check(catalyze_initialize(output_directory="results/taylor-green"))
  call check(catalyze_add_pipeline(pipeline))
  do step = first_step, last_step
    if (step > 0) call advance()
    call adaptor()
  end do
  if (first_step <= last_step) then
    call check(catalyze_checkpoint())
    call save_restart()
  end if
  call check(catalyze_finalize())
  call MPI_Finalize()

contains

  ! Each piece ends with the first plane of the next, so the pieces fill the whole box.
  subroutine adaptor()
    logical :: due
    call check(catalyze_request(step, step * dt, due))
    if (.not. due) return
    if (catalyze_needs_grid()) then
      call check(catalyze_image([0, n, 0, n, first, last + 1], [0, n, 0, n, 0, n], spacing=[h, h, h]))
    end if
    call check(catalyze_field(CATALYZE_POINT_DATA, "velocity", q(1:3, 0:, 0:, first:), components=3))
    call check(catalyze_field(CATALYZE_POINT_DATA, "pressure", q(4, 0:, 0:, first:)))
    call check(catalyze_coprocess())
  end subroutine

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= CATALYZE_OK) write (error_unit, "(a)") catalyze_error_message()
  end subroutine

  integer function argument(place, default)
    integer, intent(in) :: place, default
    character(32) :: word
    call get_command_argument(place, word)
    argument = default
    if (word /= "") read (word, *) argument
  end function

  subroutine set_up(waves)
    integer, intent(in) :: waves
    real(dp) :: x, y, z
    integer :: i, j, k
    h = 2 * pi / n
    dt = 0.75_dp * h / sound_speed
    first = rank * n / ranks
    last = (rank + 1) * n / ranks - 1
    allocate (q(4, -1:n, -1:n, first - 1:last + 1), source=0.0_dp)
    allocate (before, rate, source=q)
    do k = first, last
      do j = 0, n - 1
        do i = 0, n - 1
          x = i * h
          y = j * h
          z = waves * k * h
          q(:, i, j, k) = [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0.0_dp, &
                           (cos(2 * x) + cos(2 * y)) * merge(4.0_dp, 2 + cos(2 * z), waves == 0) / 16]
        end do
      end do
    end do
    call fill_copies()
  end subroutine

  subroutine fill_copies()
    integer :: below, above, plane
    q(:, [-1, n], :, :) = q(:, [n - 1, 0], :, :)
    q(:, :, [-1, n], :) = q(:, :, [n - 1, 0], :)
    below = modulo(rank - 1, ranks)
    above = modulo(rank + 1, ranks)
    plane = 4 * (n + 2)**2
    call MPI_Sendrecv(q(:, :, :, last), plane, MPI_DOUBLE_PRECISION, above, 0, q(:, :, :, first - 1), plane, &
                      MPI_DOUBLE_PRECISION, below, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
    call MPI_Sendrecv(q(:, :, :, first), plane, MPI_DOUBLE_PRECISION, below, 1, q(:, :, :, last + 1), plane, &
                      MPI_DOUBLE_PRECISION, above, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
  end subroutine

  subroutine advance()
    real(dp) :: slope(4, 3), curvature(3)
    integer :: stage, i, j, k
    before = q
    do stage = 3, 1, -1
      do k = first, last
        do j = 0, n - 1
          do i = 0, n - 1
            slope(:, 1) = (q(:, i + 1, j, k) - q(:, i - 1, j, k)) / (2 * h)
            slope(:, 2) = (q(:, i, j + 1, k) - q(:, i, j - 1, k)) / (2 * h)
            slope(:, 3) = (q(:, i, j, k + 1) - q(:, i, j, k - 1)) / (2 * h)
            curvature = (q(1:3, i + 1, j, k) + q(1:3, i - 1, j, k) + q(1:3, i, j + 1, k) + q(1:3, i, j - 1, k) &
                         + q(1:3, i, j, k + 1) + q(1:3, i, j, k - 1) - 6 * q(1:3, i, j, k)) / h**2
            rate(1:3, i, j, k) = nu * curvature - matmul(slope(1:3, :), q(1:3, i, j, k)) - slope(4, :)
            rate(4, i, j, k) = -sound_speed**2 * (slope(1, 1) + slope(2, 2) + slope(3, 3))
          end do
        end do
      end do
      q = before + dt / stage * rate
      call fill_copies()
    end do
  end subroutine

  ! The file holds the step and then all planes in order, so it does not depend on the ranks.
  integer function place_of(plane)
    integer, intent(in) :: plane
    place_of = 9 + 8 * 4 * n * n * plane
  end function

  subroutine save_restart()
    integer :: turn, unit
    do turn = 0, ranks - 1
      if (turn == rank) then
        open (newunit=unit, file=restart_file, access="stream")
        write (unit, pos=1) last_step, n
        write (unit, pos=place_of(first)) q(:, 0:n - 1, 0:n - 1, first:last)
        close (unit)
      end if
      call MPI_Barrier(MPI_COMM_WORLD)
    end do
  end subroutine

  subroutine load_restart()
    integer :: unit, status, saved_step, saved_n
    first_step = 0
    open (newunit=unit, file=restart_file, access="stream", action="read", status="old", iostat=status)
    if (status /= 0) return
    read (unit) saved_step, saved_n
    if (saved_n /= n) error stop "The restart file is of another grid. Remove results/taylor-green to begin anew."
    read (unit, pos=place_of(first)) q(:, 0:n - 1, 0:n - 1, first:last)
    close (unit)
    first_step = saved_step + 1
    call fill_copies()
  end subroutine
end program
