! Crank-Nicolson and central differences for u_t - (kappa u_x)_x = f on (0, 1), with u given at both ends.
! Usage: heat CELLS STEPS FINAL_TIME SLIP
program heat
  use mms, only: exact => u, f, kappa
  implicit none
  double precision, parameter :: zero = 0
  double precision, allocatable :: x(:), u(:), k(:), load(:)
  double precision :: h, dt, t, forced_at
  integer :: n, steps, step, i, file

  n = nint(argument(1))
  steps = nint(argument(2))
  h = 1d0/n
  dt = argument(3)/steps
  forced_at = merge(1d0, 0.5d0, nint(argument(4)) == 1)

  allocate (x(0:n), u(0:n))
  x(:) = [(i*h, i=0, n)]
  u(:) = exact(x, zero, zero, zero)
  ! k(i) couples the points i - 1 and i over half a step.
  k = kappa(x(1:n) - h/2, zero, zero, zero)*dt/(2*h**2)

  do step = 1, steps
    t = (step - 1)*dt
    load = u(1:n - 1) + k(2:n)*(u(2:n) - u(1:n - 1)) - k(1:n - 1)*(u(1:n - 1) - u(0:n - 2))
    load = load + dt*f(x(1:n - 1), zero, zero, t + forced_at*dt)
    u([0, n]) = exact(x([0, n]), zero, zero, t + dt)
    load(1) = load(1) + k(1)*u(0)
    load(n - 1) = load(n - 1) + k(n)*u(n)
    u(1:n - 1) = tridiagonal_solve(1 + k(1:n - 1) + k(2:n), -k(2:n - 1), load)
  end do

  open (newunit=file, file='solution.csv')
  write (file, '(a)') 'x,u,weight'
  write (file, '(es24.16e3, ",", es24.16e3, ",", es24.16e3)') (x(i), u(i), h, i=1, n - 1)
  close (file)

contains

  double precision function argument(position)
    integer, intent(in) :: position
    character(64) :: text
    call get_command_argument(position, text)
    read (text, *) argument
  end function

  ! Thomas's algorithm, for a symmetric matrix.
  function tridiagonal_solve(diagonal, beside, b) result(v)
    double precision, intent(in) :: diagonal(:), beside(:), b(:)
    double precision :: v(size(b)), pivot(size(b))
    integer :: j
    pivot = diagonal
    v = b
    do j = 2, size(b)
      pivot(j) = pivot(j) - beside(j - 1)**2/pivot(j - 1)
      v(j) = v(j) - beside(j - 1)*v(j - 1)/pivot(j - 1)
    end do
    v(size(b)) = v(size(b))/pivot(size(b))
    do j = size(b) - 1, 1, -1
      v(j) = (v(j) - beside(j)*v(j + 1))/pivot(j)
    end do
  end function

end program
