! Solves -laplacian(u) = f on the unit cube by conjugate gradients, and co-processes each iteration with the calls of
! ParaView Catalyst. The solution, 64 x(1-x) y(1-y) z(1-z), is also exact for the seven-point stencil.
!
!   mpirun -np 3 poisson poisson.json [cells along an edge]
program poisson
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
  use mpi_f08
  use catalyze
  implicit none

  ! This rank updates the planes from first to last. Each array also holds the plane before and the one after.
  integer :: rank, ranks, n, first, last, iteration
  real(dp), allocatable, dimension(:, :, :) :: u, exact, residual, direction, product
  real(dp) :: h, norm, first_norm, previous_norm, step_length, error
  character(4096) :: pipeline, word

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call get_command_argument(1, pipeline)
  call get_command_argument(2, word)
  n = 24
  if (word /= "") read (word, *) n
  if (n <= ranks) error stop "Give more cells along an edge than there are ranks."
  call set_up()

  call coprocessorinitialize()
  call coprocessoraddpipeline(pipeline, len(pipeline))

  norm = dot(residual, residual)
  first_norm = norm
  do iteration = 1, 10 * n
    call apply_operator(direction, product)
    step_length = norm / dot(direction, product)
    u = u + step_length * direction
    residual = residual - step_length * product
    previous_norm = norm
    norm = dot(residual, residual)
    direction = residual + norm / previous_norm * direction
    call adaptor()
    if (norm < 1e-20_dp * first_norm) exit
  end do

  call coprocessorfinalize()
  call MPI_Allreduce(maxval(abs(u - exact)), error, 1, MPI_DOUBLE_PRECISION, MPI_MAX, MPI_COMM_WORLD)
  if (rank == 0) print "(i0, a, es8.2)", iteration, " iterations, largest error ", error
  call MPI_Finalize()

contains

  ! All that the solver knows of catalyze. Pieces share a plane, so each but the first leaves out the one before it.
  subroutine adaptor()
    integer :: due, need, low
    call requestdatadescription(iteration, real(iteration, dp), due)
    if (due == 0) return
    low = merge(0, first, rank == 0)
    call needtocreategrid(need)
    if (need /= 0) call check(catalyze_image([0, n, 0, n, low, last + 1], [0, n, 0, n, 0, n], spacing=[h, h, h]))
    call check(catalyze_field(CATALYZE_POINT_DATA, "u", u(:, :, low:)))
    if (catalyze_needs_field("error")) then
      call check(catalyze_field(CATALYZE_POINT_DATA, "error", abs(u(:, :, low:) - exact(:, :, low:))))
    end if
    call coprocess()
  end subroutine

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= CATALYZE_OK) write (error_unit, "(a)") catalyze_error_message()
  end subroutine

  subroutine set_up()
    real(dp) :: bump(0:n)
    integer :: i, j, k
    h = 1.0_dp / n
    first = 1 + rank * (n - 1) / ranks
    last = (rank + 1) * (n - 1) / ranks
    allocate (u(0:n, 0:n, first - 1:last + 1), source=0.0_dp)
    allocate (exact, residual, direction, product, source=u)
    bump = [(4 * i * h * (1 - i * h), i=0, n)]
    do concurrent(k=first - 1:last + 1, j=1:n - 1, i=1:n - 1)
      exact(i, j, k) = bump(i) * bump(j) * bump(k)
      if (k >= first .and. k <= last) residual(i, j, k) = 8 * (bump(j) * bump(k) + bump(i) * (bump(j) + bump(k)))
    end do
    direction = residual
  end subroutine

  subroutine exchange_planes(v)
    real(dp), intent(inout), contiguous :: v(0:, 0:, first - 1:)
    integer :: below, above
    below = merge(MPI_PROC_NULL, rank - 1, rank == 0)
    above = merge(MPI_PROC_NULL, rank + 1, rank == ranks - 1)
    call MPI_Sendrecv(v(:, :, last), (n + 1)**2, MPI_DOUBLE_PRECISION, above, 0, v(:, :, first - 1), (n + 1)**2, &
                      MPI_DOUBLE_PRECISION, below, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
    call MPI_Sendrecv(v(:, :, first), (n + 1)**2, MPI_DOUBLE_PRECISION, below, 1, v(:, :, last + 1), (n + 1)**2, &
                      MPI_DOUBLE_PRECISION, above, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE)
  end subroutine

  subroutine apply_operator(v, result)
    real(dp), intent(inout), contiguous :: v(0:, 0:, first - 1:), result(0:, 0:, first - 1:)
    integer :: i, j, k
    call exchange_planes(v)
    do concurrent(k=first:last, j=1:n - 1, i=1:n - 1)
      result(i, j, k) = (6 * v(i, j, k) - v(i - 1, j, k) - v(i + 1, j, k) - v(i, j - 1, k) - v(i, j + 1, k) &
                         - v(i, j, k - 1) - v(i, j, k + 1)) / h**2
    end do
  end subroutine

  real(dp) function dot(a, b)
    real(dp), intent(in) :: a(0:, 0:, first - 1:), b(0:, 0:, first - 1:)
    call MPI_Allreduce(sum(a(:, :, first:last) * b(:, :, first:last)), dot, 1, MPI_DOUBLE_PRECISION, MPI_SUM, &
                       MPI_COMM_WORLD)
  end function
end program
