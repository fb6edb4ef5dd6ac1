#include <phasecheck/phasecheck.h>

#include <stdio.h>

int main(void) {
    const phasecheck_condition condition = {
        0.9, 1, PHASECHECK_STRESS_FOUR_THIRDS, PHASECHECK_LAW_PER_PHASE, 0.5, 2};
    const double constants[] = {2, 1, 0.25};
    const double x = 0.5;
    phasecheck_fluid* fluid = NULL;
    phasecheck_message message;
    phasecheck_front front = {0};
    phasecheck_equilibrium rest = {0};
    double density = 0;
    double velocity = 0;

    int status = phasecheck_fluid_starred("landau", 8, 0.9, &fluid, &message);
    for (int solution = PHASECHECK_VISCOUS_EXACT; solution <= PHASECHECK_JAMET; ++solution) {
        status += phasecheck_front_solve(fluid, &condition, solution, &front, &message);
        printf("front %.12g %.12g %.12g\n", front.speed, front.mass_flux, front.liquid_pressure);
    }
    status += phasecheck_front_profile(fluid, &condition, 0, 1, &x, &density, &velocity, NULL);
    printf("profile %.12g %.12g\n", density, velocity);
    phasecheck_fluid_destroy(fluid);

    status += phasecheck_fluid_create("landau", "rho_c p_c tau_w", 3, constants, 0.1, &fluid, NULL);
    status += phasecheck_fluid_equilibrium(fluid, &rest, NULL);
    status += phasecheck_flat_profile(fluid, 1, &x, &density, NULL);
    printf("rest %.12g %.12g %.12g\n", rest.surface_tension, rest.interface_width, density);
    phasecheck_fluid_destroy(fluid);

    printf("status %d\n", phasecheck_fluid_starred("unknown", 8, 0.9, &fluid, &message));
    // Programs that were linked against the shared library rely on these.
    printf("sizes %zu %zu %zu %zu\n", sizeof condition, sizeof message, sizeof front, sizeof rest);
    return status;
}
