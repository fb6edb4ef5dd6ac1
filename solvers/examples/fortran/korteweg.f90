! A small explicit solver for a one-dimensional isothermal Korteweg fluid with a quartic free energy:
!
!     rho_t + (rho u)_x = 0,     u_t + (u^2/2 + mu(rho) - kappa rho_xx)_x = (4/3 nu rho u_x)_x / rho
!
! Second-order differences, with rho(i) on node i and u(i) on the face to its right, and the
! classical Runge-Kutta method. It reads input.nml and writes fields_STEP.dat.
program korteweg
  implicit none
  integer, parameter :: dp = kind(1.0d0)

  real(dp) :: rho_vapour, rho_liquid, width, kappa, nu, dx, end_density(2), dt
  integer :: n, steps, write_every
  character(len=16) :: ends(2)
  character(len=256) :: start_file
  namelist /fluid/ rho_vapour, rho_liquid, width, kappa, nu
  namelist /domain/ n, dx, ends, end_density
  namelist /run/ start_file, dt, steps, write_every

  ! Column 1 is rho and column 2 is u, each with two ghosts at either end.
  real(dp), allocatable :: x(:), state(:, :), stage(:, :), rate(:, :), total(:, :)
  real(dp), allocatable :: flux(:), head(:), stress(:)
  integer :: step

  call read_input()
  call write_fields(0)
  do step = 1, steps
    call advance()
    if (mod(step, write_every) == 0) call write_fields(step)
  end do
  print '(a, i0, a, i0, a)', 'finished ', steps, ' steps on ', n, ' nodes'

contains

  subroutine read_input()
    integer :: file, i
    real(dp), allocatable :: u(:)

    open (newunit=file, file='input.nml', status='old', action='read')
    read (file, nml=fluid)
    read (file, nml=domain)
    read (file, nml=run)
    close (file)

    allocate (x(n), u(n + 1), flux(0:n), head(n + 1), stress(n + 1))
    allocate (state(-1:n + 2, 2), stage(-1:n + 2, 2), rate(-1:n + 2, 2), total(-1:n + 2, 2), &
              source=0.0_dp)
    open (newunit=file, file=start_file, status='old', action='read')
    read (file, *)  ! the header
    do i = 1, n
      read (file, *) x(i), state(i, 1), u(i)
    end do
    close (file)
    u(n + 1) = u(1)
    state(1:n, 2) = (u(1:n) + u(2:n + 1))/2
    if (ends(1) == 'open') state(1, 1) = end_density(1)
    if (ends(2) == 'open') state(n, 1) = end_density(2)
  end subroutine

  subroutine fill_ghosts(rho, u)
    real(dp), intent(inout) :: rho(-1:n + 2), u(-1:n + 2)

    select case (ends(1))
    case ('periodic')
      rho(0) = rho(n)
      u(0) = u(n)
    case ('wall')
      rho(0) = rho(1)
      u(0) = 0
    case ('open')  ! no curvature on the end node, and the same mass flux on both its sides
      rho(0) = 2*rho(1) - rho(2)
      u(0) = u(1)*(rho(1) + rho(2))/(rho(0) + rho(1))
    case default
      error stop 'ends must be periodic, wall or open'
    end select

    select case (ends(2))
    case ('periodic')
      rho(n + 1:n + 2) = rho(1:2)
      u(n + 1) = u(1)
    case ('wall')
      rho(n + 1:n + 2) = rho(n:n - 1:-1)
      u(n) = 0
    case ('open')
      rho(n + 1) = 2*rho(n) - rho(n - 1)
      u(n) = u(n - 1)*(rho(n - 1) + rho(n))/(rho(n) + rho(n + 1))
    case default
      error stop 'ends must be periodic, wall or open'
    end select
  end subroutine

  ! Sets `rate` to the time derivative of these fields.
  subroutine find_rate(rho, u)
    real(dp), intent(inout) :: rho(-1:n + 2), u(-1:n + 2)
    real(dp) :: middle, depth, per_dx
    integer :: i

    call fill_ghosts(rho, u)
    middle = (rho_vapour + rho_liquid)/2
    depth = kappa/(width*(rho_liquid - middle))**2
    per_dx = 1/dx
    flux = (rho(0:n) + rho(1:n + 1))*u(0:n)/2
    do i = 1, n + 1
      head(i) = (u(i - 1)**2 + u(i)**2)/4 &
                + depth*(rho(i) - rho_vapour)*(rho(i) - middle)*(rho(i) - rho_liquid) &
                - kappa*per_dx**2*(rho(i - 1) - 2*rho(i) + rho(i + 1))
      stress(i) = 4*nu*per_dx/3*rho(i)*(u(i) - u(i - 1))
    end do
    do i = 1, n
      rate(i, 1) = (flux(i - 1) - flux(i))*per_dx
      rate(i, 2) = (head(i) - head(i + 1) &
                    + 2*(stress(i + 1) - stress(i))/(rho(i) + rho(i + 1)))*per_dx
    end do
  end subroutine

  subroutine advance()
    real(dp), parameter :: reach(3) = [0.5_dp, 0.5_dp, 1.0_dp], weight(3) = [2, 2, 1]
    integer :: k

    call find_rate(state(:, 1), state(:, 2))
    total = rate
    do k = 1, 3
      stage = state + reach(k)*dt*rate
      call find_rate(stage(:, 1), stage(:, 2))
      total = total + weight(k)*rate
    end do
    state = state + dt/6*total
  end subroutine

  subroutine write_fields(at_step)
    integer, intent(in) :: at_step
    character(len=32) :: name
    integer :: file, i

    call fill_ghosts(state(:, 1), state(:, 2))
    if (.not. all(state(1:n, 1) > 0)) error stop 'the density is no longer positive'
    write (name, '(a, i0, a)') 'fields_', at_step, '.dat'
    open (newunit=file, file=name, status='replace', action='write')
    write (file, '(3es25.15e3)') (x(i), state(i, 1), (state(i - 1, 2) + state(i, 2))/2, i=1, n)
    close (file)
  end subroutine

end program
