program released
  use phasecheck
  implicit none
  type(phasecheck_fluid) :: fluid
  type(phasecheck_condition) :: condition
  type(phasecheck_front) :: front
  type(phasecheck_equilibrium) :: rest
  real(8) :: density(1), velocity(1)
  character(200) :: message

  condition = phasecheck_condition(0.9d0, 1d0, PHASECHECK_STRESS_FOUR_THIRDS, bulk_ratio=0.5d0)
  call succeed(phasecheck_fluid_starred("landau", 8d0, 0.9d0, fluid, message))
  call succeed(phasecheck_front_solve(fluid, condition, PHASECHECK_VISCOUS_EXACT, front))
  call succeed(phasecheck_front_profile(fluid, condition, PHASECHECK_INVISCID, [0.5d0], density, &
                                        velocity))
  print "(a, 4es20.11)", "front", front%speed, front%liquid_density, density, velocity
  call phasecheck_fluid_destroy(fluid)

  call succeed(phasecheck_fluid_create("landau", "rho_c p_c tau_w", [2d0, 1d0, 0.25d0], 0.1d0, fluid))
  call succeed(phasecheck_fluid_equilibrium(fluid, rest))
  call succeed(phasecheck_flat_profile(fluid, [0.5d0], density))
  print "(a, 3es20.11)", "rest", rest%surface_tension, rest%interface_width, density
  call phasecheck_fluid_destroy(fluid)

contains

  subroutine succeed(status)
    integer, intent(in) :: status
    if (status /= PHASECHECK_OK) error stop "a call failed"
  end subroutine

end program
