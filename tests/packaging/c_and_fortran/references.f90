! The front is from tests/data/evaporation-reference.csv. The Landau fluid at rest has the
! densities rho_c (1 -+ sqrt(tau_w)) and a tanh profile.
program references
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use phasecheck
  implicit none
  type(phasecheck_fluid) :: fluid
  type(phasecheck_condition) :: condition
  type(phasecheck_front) :: front
  type(phasecheck_equilibrium) :: rest
  real(dp) :: x(3), density(3), velocity(3)
  character(200) :: message

  condition = phasecheck_condition(0.95_dp, 1.0_dp, law=PHASECHECK_LAW_DYNAMIC)
  call succeed(phasecheck_fluid_starred("landau  ", 8.0_dp, 0.95_dp, fluid))
  call succeed(phasecheck_front_solve(fluid, condition, PHASECHECK_VISCOUS_EXACT, front))
  call expect([front%speed, front%liquid_density], [0.015505273973_dp, 8.2677044798_dp])

  x = [-1000, 0, 1000]
  call succeed(phasecheck_front_profile(fluid, condition, PHASECHECK_VISCOUS_EXACT, x, density, &
                                        velocity))
  call expect(density, [1.0_dp, 9.2677044798_dp/2, 8.2677044798_dp])
  call expect(density*(front%speed - velocity), spread(front%mass_flux, 1, 3))
  call phasecheck_fluid_destroy(fluid)

  call succeed(phasecheck_fluid_create("landau", "rho_c p_c tau_w", [2.0_dp, 1.0_dp, 0.25_dp], &
                                       0.1_dp, fluid))
  call succeed(phasecheck_fluid_equilibrium(fluid, rest))
  call expect([rest%vapour_density, rest%liquid_density], [1.0_dp, 3.0_dp])
  x = [-1, 0, 2]*rest%interface_width
  call succeed(phasecheck_flat_profile(fluid, x, density))
  call expect(density, 2 + tanh([-1, 0, 2]/sqrt(2.0_dp)))

  if (phasecheck_flat_profile(fluid, x, density(1:2)) /= PHASECHECK_BAD_INPUT) error stop "sizes"
  call phasecheck_fluid_destroy(fluid)
  if (phasecheck_fluid_equilibrium(fluid, rest, message) /= PHASECHECK_BAD_INPUT) error stop "gone"
  if (message /= "fluid must not be NULL") error stop "message"
  call pseudopotential()

contains

  ! The first row of tests/data/pseudopotential-reference.csv. Under Guo's forcing, the mean
  ! pressure of the lattice's slab is the continuum's.
  subroutine pseudopotential()
    type(phasecheck_pseudopotential) :: model
    type(phasecheck_phases) :: maxwell
    type(phasecheck_slab) :: slab
    real(dp) :: start(80), settled(80), flow(80)
    integer :: i

    call succeed(phasecheck_pseudopotential_create("shan-chen", "G", [-4.7_dp], "guo ", 1.0_dp, &
                                                   0.0_dp, 1.0_dp, model))
    call succeed(phasecheck_pseudopotential_continuum(model, rest))
    call succeed(phasecheck_pseudopotential_lattice(model, slab))
    call expect([rest%vapour_density, slab%liquid_density], [0.178029924_dp, 1.648410264_dp])
    call succeed(phasecheck_pseudopotential_maxwell(model, maxwell))
    call expect([maxwell%pressure], &
                [maxwell%vapour_density/3 - 4.7_dp/6*(1 - exp(-maxwell%vapour_density))**2])
    call succeed(phasecheck_pseudopotential_front(model, 0.97_dp, front))
    call expect([front%speed], [0.004270290795_dp])
    call succeed(phasecheck_pseudopotential_profile(model, 1.0_dp, [(i - 40.0_dp, i=1, 80)], &
                                                    start, flow))
    call succeed(phasecheck_pseudopotential_slab(model, start, .false., settled, slab))
    call expect([sum(settled), settled(1)], [sum(start), slab%vapour_density])
    if (phasecheck_pseudopotential_slab(model, start, .true., x, slab) /= PHASECHECK_BAD_INPUT) &
      error stop "sizes"
    call phasecheck_pseudopotential_destroy(model)
  end subroutine

  subroutine succeed(status)
    integer, intent(in) :: status
    if (status /= PHASECHECK_OK) error stop "a call failed"
  end subroutine

  subroutine expect(values, expected)
    real(dp), intent(in) :: values(:), expected(:)
    if (all(abs(values - expected) <= 1e-8_dp*abs(expected))) return
    print *, values, "instead of", expected
    error stop "a wrong value"
  end subroutine

end program
