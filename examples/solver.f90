! The scheme in Fortran, through the text files:
!   gfortran -O2 examples/solver.f90 -o solver && nls-oracle conform -- ./solver
! The files have m running fastest, so a level here is u(m, j).
program solver
  use iso_fortran_env, only: dp => real64
  implicit none
  complex(dp), parameter :: i = (0, 1)
  real(dp), parameter :: pi = acos(-1.0_dp)
  character(4096) :: folder, name, rule
  integer :: in, initial, source, out, version, last, steps, n, p, k
  real(dp) :: h, l, theta, sigma, alpha, beta, gamma
  real(dp), allocatable :: d(:, :), c(:, :), single(:), eigenvalues(:, :)
  complex(dp), allocatable :: old(:, :), now(:, :), right(:, :), g(:, :)

  call get_command_argument(1, folder)
  open (newunit=in, file=trim(folder)//'/case.txt', status='old')
  open (newunit=initial, file=trim(folder)//'/initial.txt', status='old')
  open (newunit=source, file=trim(folder)//'/source.txt', status='old')
  open (newunit=out, file=trim(folder)//'/levels.txt', status='replace')
  read (in, *) version, name, last, steps, h, l, theta, rule
  if (version /= 1) error stop 'case.txt has another format'
  sigma = 2*l/h**2

  ! d is the second difference with mirrored ends. The cosine transform c makes it diagonal, and c c = 2J.
  allocate (d(0:last, 0:last), c(0:last, 0:last))
  do concurrent (p=0:last, k=0:last)
    d(p, k) = merge(-2, 0, p == k) + merge(merge(2, 1, mod(p, last) == 0), 0, abs(p - k) == 1)
    c(p, k) = merge(1, 2, mod(k, last) == 0)*cos(pi*mod(p*k, 2*last)/last)
  end do
  single = [(-4*sin(pi*p/(2*last))**2, p=0, last)]
  eigenvalues = spread(single, 1, last + 1) + spread(single, 2, last + 1)

  now = next_level(initial)
  write (out, '(2es25.16e3)') now
  do n = 0, steps - 1
    read (in, *) alpha, beta, gamma
    g = next_level(source)
    if (n == 0) old = now - i*l*(differences(now)/h**2 + f(now) - g)
    right = i*old - sigma*differences(beta*now + gamma*old) + l*(2*g - f(now) - f(old))
    old = now
    now = transform(transform(right)/(i + sigma*alpha*eigenvalues))/(4*last**2)
    write (out, '(2es25.16e3)') now
  end do

contains

  function next_level(unit) result(u)
    integer, intent(in) :: unit
    complex(dp) :: u(0:last, 0:last)
    real(dp) :: parts(2, 0:last, 0:last)
    read (unit, *) parts
    u = cmplx(parts(1, :, :), parts(2, :, :), dp)
  end function

  elemental complex(dp) function f(u)
    complex(dp), intent(in) :: u
    f = 0
    if (abs(u) > 0) f = u - abs(u)**(-2*theta)*u
  end function

  function differences(u) result(v)
    complex(dp), intent(in) :: u(:, :)
    complex(dp) :: v(0:last, 0:last)
    v = matmul(d, u) + matmul(u, transpose(d))
  end function

  function transform(u) result(v)
    complex(dp), intent(in) :: u(:, :)
    complex(dp) :: v(0:last, 0:last)
    v = matmul(c, matmul(u, transpose(c)))
  end function
end program
