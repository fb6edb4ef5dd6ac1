! The reference solutions of phasecheck, for Fortran 2008. phasecheck.h describes each function.
! Here strings are Fortran's own, arrays carry their size, and `message` is optional.
module phasecheck
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: phasecheck_fluid_starred, phasecheck_fluid_create, phasecheck_fluid_destroy
  public :: phasecheck_fluid_equilibrium, phasecheck_flat_profile
  public :: phasecheck_front_solve, phasecheck_front_profile
  public :: phasecheck_pseudopotential_create, phasecheck_pseudopotential_destroy
  public :: phasecheck_pseudopotential_maxwell, phasecheck_pseudopotential_continuum
  public :: phasecheck_pseudopotential_lattice, phasecheck_pseudopotential_slab
  public :: phasecheck_pseudopotential_front, phasecheck_pseudopotential_profile

  integer, parameter, public :: PHASECHECK_OK = 0, PHASECHECK_BAD_INPUT = 1, &
    PHASECHECK_NO_SOLUTION = 2, PHASECHECK_NOT_CONVERGED = 3, PHASECHECK_INTERNAL_ERROR = 4
  integer, parameter, public :: PHASECHECK_VISCOUS_EXACT = 0, PHASECHECK_VISCOUS_APPROX = 1, &
    PHASECHECK_INVISCID = 2, PHASECHECK_JAMET = 3
  integer, parameter, public :: PHASECHECK_STRESS_TWO_NU = 0, PHASECHECK_STRESS_FOUR_THIRDS = 1
  integer, parameter, public :: PHASECHECK_LAW_KINEMATIC = 0, PHASECHECK_LAW_DYNAMIC = 1, &
    PHASECHECK_LAW_PER_PHASE = 2, PHASECHECK_LAW_PER_PHASE_DYNAMIC = 3

  type, public :: phasecheck_fluid
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  type, bind(c), public :: phasecheck_equilibrium
    real(c_double) :: vapour_density, liquid_density, pressure, surface_tension, interface_width
  end type

  type, bind(c), public :: phasecheck_condition
    real(c_double) :: pressure_fraction, viscosity
    integer(c_int) :: stress = PHASECHECK_STRESS_TWO_NU, law = PHASECHECK_LAW_KINEMATIC
    real(c_double) :: bulk_ratio = 0, liquid_ratio = 0
  end type

  type, bind(c), public :: phasecheck_front
    real(c_double) :: speed, mass_flux, vapour_density, liquid_density
    real(c_double) :: vapour_pressure, liquid_pressure
  end type

  type, public :: phasecheck_pseudopotential
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  type, bind(c), public :: phasecheck_phases
    real(c_double) :: vapour_density, liquid_density, pressure
  end type

  type, bind(c), public :: phasecheck_slab
    real(c_double) :: vapour_density, liquid_density, pressure, surface_tension
  end type

  type, bind(c) :: c_message
    character(kind=c_char) :: text(512)
  end type

  interface
    integer(c_int) function c_starred(eos, parameter, fraction, fluid, message) &
      bind(c, name="phasecheck_fluid_starred")
      import
      character(kind=c_char), intent(in) :: eos(*)
      real(c_double), value :: parameter, fraction
      type(c_ptr), intent(inout) :: fluid
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_create(eos, names, count, values, kappa, fluid, message) &
      bind(c, name="phasecheck_fluid_create")
      import
      character(kind=c_char), intent(in) :: eos(*), names(*)
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: values(*)
      real(c_double), value :: kappa
      type(c_ptr), intent(inout) :: fluid
      type(c_message), intent(out) :: message
    end function

    subroutine c_destroy(fluid) bind(c, name="phasecheck_fluid_destroy")
      import
      type(c_ptr), value :: fluid
    end subroutine

    integer(c_int) function c_equilibrium(fluid, equilibrium, message) &
      bind(c, name="phasecheck_fluid_equilibrium")
      import
      type(c_ptr), value :: fluid
      type(phasecheck_equilibrium), intent(inout) :: equilibrium
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_flat_profile(fluid, count, x, density, message) &
      bind(c, name="phasecheck_flat_profile")
      import
      type(c_ptr), value :: fluid
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: density(*)
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_solve(fluid, condition, solution, front, message) &
      bind(c, name="phasecheck_front_solve")
      import
      type(c_ptr), value :: fluid
      type(phasecheck_condition), intent(in) :: condition
      integer(c_int), value :: solution
      type(phasecheck_front), intent(inout) :: front
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_front_profile(fluid, condition, solution, count, x, density, &
                                            velocity, message) &
      bind(c, name="phasecheck_front_profile")
      import
      type(c_ptr), value :: fluid
      type(phasecheck_condition), intent(in) :: condition
      integer(c_int), value :: solution
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: density(*), velocity(*)
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_pseudo_create(eos, names, count, values, forcing, tau, sigma, beta, &
                                            fluid, message) &
      bind(c, name="phasecheck_pseudopotential_create")
      import
      character(kind=c_char), intent(in) :: eos(*), names(*), forcing(*)
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: values(*)
      real(c_double), value :: tau, sigma, beta
      type(c_ptr), intent(inout) :: fluid
      type(c_message), intent(out) :: message
    end function

    subroutine c_pseudo_destroy(fluid) bind(c, name="phasecheck_pseudopotential_destroy")
      import
      type(c_ptr), value :: fluid
    end subroutine

    integer(c_int) function c_pseudo_maxwell(fluid, phases, message) &
      bind(c, name="phasecheck_pseudopotential_maxwell")
      import
      type(c_ptr), value :: fluid
      type(phasecheck_phases), intent(inout) :: phases
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_pseudo_continuum(fluid, equilibrium, message) &
      bind(c, name="phasecheck_pseudopotential_continuum")
      import
      type(c_ptr), value :: fluid
      type(phasecheck_equilibrium), intent(inout) :: equilibrium
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_pseudo_lattice(fluid, slab, message) &
      bind(c, name="phasecheck_pseudopotential_lattice")
      import
      type(c_ptr), value :: fluid
      type(phasecheck_slab), intent(inout) :: slab
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_pseudo_slab(fluid, count, start, periodic, density, slab, message) &
      bind(c, name="phasecheck_pseudopotential_slab")
      import
      type(c_ptr), value :: fluid
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: start(*)
      integer(c_int), value :: periodic
      real(c_double), intent(inout) :: density(*)
      type(phasecheck_slab), intent(inout) :: slab
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_pseudo_front(fluid, fraction, front, message) &
      bind(c, name="phasecheck_pseudopotential_front")
      import
      type(c_ptr), value :: fluid
      real(c_double), value :: fraction
      type(phasecheck_front), intent(inout) :: front
      type(c_message), intent(out) :: message
    end function

    integer(c_int) function c_pseudo_profile(fluid, fraction, count, x, density, velocity, &
                                             message) &
      bind(c, name="phasecheck_pseudopotential_profile")
      import
      type(c_ptr), value :: fluid
      real(c_double), value :: fraction
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: density(*), velocity(*)
      type(c_message), intent(out) :: message
    end function
  end interface

contains

  integer function phasecheck_fluid_starred(eos, ratio_or_temperature, pressure_fraction, fluid, &
                                            message) result(status)
    character(*), intent(in) :: eos
    real(c_double), intent(in) :: ratio_or_temperature, pressure_fraction
    type(phasecheck_fluid), intent(inout) :: fluid
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_starred(trim(eos)//c_null_char, ratio_or_temperature, pressure_fraction, &
                       fluid%handle, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_fluid_create(eos, names, values, kappa, fluid, message) result(status)
    character(*), intent(in) :: eos, names
    real(c_double), intent(in) :: values(:), kappa
    type(phasecheck_fluid), intent(inout) :: fluid
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_create(trim(eos)//c_null_char, names//c_null_char, size(values, kind=c_size_t), &
                      values, kappa, fluid%handle, said)
    call pass_on(said, message)
  end function

  subroutine phasecheck_fluid_destroy(fluid)
    type(phasecheck_fluid), intent(inout) :: fluid
    call c_destroy(fluid%handle)
    fluid%handle = c_null_ptr
  end subroutine

  integer function phasecheck_fluid_equilibrium(fluid, equilibrium, message) result(status)
    type(phasecheck_fluid), intent(in) :: fluid
    type(phasecheck_equilibrium), intent(inout) :: equilibrium
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_equilibrium(fluid%handle, equilibrium, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_flat_profile(fluid, x, density, message) result(status)
    type(phasecheck_fluid), intent(in) :: fluid
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(inout) :: density(:)
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = compare_sizes([size(x), size(density)], message)
    if (status /= PHASECHECK_OK) return
    status = c_flat_profile(fluid%handle, size(x, kind=c_size_t), x, density, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_front_solve(fluid, condition, solution, front, message) result(status)
    type(phasecheck_fluid), intent(in) :: fluid
    type(phasecheck_condition), intent(in) :: condition
    integer, intent(in) :: solution
    type(phasecheck_front), intent(inout) :: front
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_solve(fluid%handle, condition, int(solution, c_int), front, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_front_profile(fluid, condition, solution, x, density, velocity, &
                                            message) result(status)
    type(phasecheck_fluid), intent(in) :: fluid
    type(phasecheck_condition), intent(in) :: condition
    integer, intent(in) :: solution
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(inout) :: density(:), velocity(:)
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = compare_sizes([size(x), size(density), size(velocity)], message)
    if (status /= PHASECHECK_OK) return
    status = c_front_profile(fluid%handle, condition, int(solution, c_int), &
                             size(x, kind=c_size_t), x, density, velocity, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_pseudopotential_create(eos, names, values, forcing, tau, sigma, &
                                                     beta, fluid, message) result(status)
    character(*), intent(in) :: eos, names, forcing
    real(c_double), intent(in) :: values(:), tau, sigma, beta
    type(phasecheck_pseudopotential), intent(inout) :: fluid
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_pseudo_create(trim(eos)//c_null_char, names//c_null_char, &
                             size(values, kind=c_size_t), values, trim(forcing)//c_null_char, &
                             tau, sigma, beta, fluid%handle, said)
    call pass_on(said, message)
  end function

  subroutine phasecheck_pseudopotential_destroy(fluid)
    type(phasecheck_pseudopotential), intent(inout) :: fluid
    call c_pseudo_destroy(fluid%handle)
    fluid%handle = c_null_ptr
  end subroutine

  integer function phasecheck_pseudopotential_maxwell(fluid, phases, message) &
    result(status)
    type(phasecheck_pseudopotential), intent(in) :: fluid
    type(phasecheck_phases), intent(inout) :: phases
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_pseudo_maxwell(fluid%handle, phases, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_pseudopotential_continuum(fluid, equilibrium, message) &
    result(status)
    type(phasecheck_pseudopotential), intent(in) :: fluid
    type(phasecheck_equilibrium), intent(inout) :: equilibrium
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_pseudo_continuum(fluid%handle, equilibrium, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_pseudopotential_lattice(fluid, slab, message) &
    result(status)
    type(phasecheck_pseudopotential), intent(in) :: fluid
    type(phasecheck_slab), intent(inout) :: slab
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_pseudo_lattice(fluid%handle, slab, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_pseudopotential_slab(fluid, start, periodic, density, slab, message) &
    result(status)
    type(phasecheck_pseudopotential), intent(in) :: fluid
    real(c_double), intent(in) :: start(:)
    logical, intent(in) :: periodic
    real(c_double), intent(inout) :: density(:)
    type(phasecheck_slab), intent(inout) :: slab
    character(*), intent(out), optional :: message
    type(c_message) :: said
    if (size(density) /= size(start)) then
      status = PHASECHECK_BAD_INPUT
      if (present(message)) message = "density must have the size of start"
      return
    end if
    status = c_pseudo_slab(fluid%handle, size(start, kind=c_size_t), start, &
                           merge(1_c_int, 0_c_int, periodic), density, slab, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_pseudopotential_front(fluid, pressure_fraction, front, message) &
    result(status)
    type(phasecheck_pseudopotential), intent(in) :: fluid
    real(c_double), intent(in) :: pressure_fraction
    type(phasecheck_front), intent(inout) :: front
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = c_pseudo_front(fluid%handle, pressure_fraction, front, said)
    call pass_on(said, message)
  end function

  integer function phasecheck_pseudopotential_profile(fluid, pressure_fraction, x, density, &
                                                      velocity, message) &
    result(status)
    type(phasecheck_pseudopotential), intent(in) :: fluid
    real(c_double), intent(in) :: pressure_fraction, x(:)
    real(c_double), intent(inout) :: density(:), velocity(:)
    character(*), intent(out), optional :: message
    type(c_message) :: said
    status = compare_sizes([size(x), size(density), size(velocity)], message)
    if (status /= PHASECHECK_OK) return
    status = c_pseudo_profile(fluid%handle, pressure_fraction, size(x, kind=c_size_t), x, density, &
                              velocity, said)
    call pass_on(said, message)
  end function

  integer function compare_sizes(sizes, message) result(status)
    integer, intent(in) :: sizes(:)
    character(*), intent(out), optional :: message
    status = merge(PHASECHECK_OK, PHASECHECK_BAD_INPUT, all(sizes == sizes(1)))
    if (present(message)) message = "the arrays must have the size of x"
  end function

  subroutine pass_on(said, message)
    type(c_message), intent(in) :: said
    character(*), intent(out), optional :: message
    integer :: i
    if (.not. present(message)) return
    message = ""
    do i = 1, min(len(message), size(said%text))
      if (said%text(i) == c_null_char) exit
      message(i:i) = said%text(i)
    end do
  end subroutine

end module
