/* Speeds are from tests/data/evaporation-reference.csv, and van der Waals coexistence from the
 * superancillary of NIST's teqp. */
#include <phasecheck/phasecheck.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

static void expect(int holds, const char* what, int line) {
    if (!holds) {
        printf("line %d: %s\n", line, what);
        ++failures;
    }
}
#define EXPECT(condition) expect(condition, #condition, __LINE__)

static int near(double value, double expected) {
    return fabs(value - expected) <= 1e-8 * fabs(expected);
}

static double speed(const phasecheck_fluid* fluid, phasecheck_condition condition, int solution) {
    phasecheck_front front = {0};
    EXPECT(phasecheck_front_solve(fluid, &condition, solution, &front, NULL) == PHASECHECK_OK);
    return front.speed;
}

static void test_fronts(const phasecheck_fluid* fluid) {
    phasecheck_condition condition = {.pressure_fraction = 0.9, .viscosity = 1};
    EXPECT(near(speed(fluid, condition, PHASECHECK_VISCOUS_EXACT), 0.015793932221));
    EXPECT(near(speed(fluid, condition, PHASECHECK_VISCOUS_APPROX), 0.015585795654));
    EXPECT(near(speed(fluid, condition, PHASECHECK_INVISCID), 0.057399529778));
    EXPECT(near(speed(fluid, condition, PHASECHECK_JAMET), 0.058518741497));

    const double x[] = {-1e3, 1e3};
    double density[2] = {0};
    double velocity[2] = {0};
    EXPECT(phasecheck_front_profile(fluid, &condition, PHASECHECK_VISCOUS_EXACT, 2, x, density,
                                    velocity, NULL) == PHASECHECK_OK);
    EXPECT(near(density[0], 1) && near(density[1], 8.5549208794));
    EXPECT(near(velocity[0], 0.015793932221 * (1 - 8.5549208794)) && fabs(velocity[1]) < 1e-12);
    EXPECT(phasecheck_front_profile(fluid, &condition, PHASECHECK_JAMET, 2, x, density, NULL,
                                    NULL) == PHASECHECK_NO_SOLUTION);

    /* 4/3 of 1.5 is the same stress as twice 1. */
    condition.stress = PHASECHECK_STRESS_FOUR_THIRDS;
    condition.viscosity = 1.5;
    EXPECT(near(speed(fluid, condition, PHASECHECK_VISCOUS_EXACT), 0.015793932221));
}

static void test_own_units(void) {
    const double constants[] = {3, 1.0 / 3, 8.0 / 3, 0.9};
    phasecheck_fluid* fluid = NULL;
    phasecheck_equilibrium found = {0};
    EXPECT(phasecheck_fluid_create("van-der-waals", "a, b, R", 4, constants, 1, &fluid, NULL) ==
           PHASECHECK_BAD_INPUT);
    EXPECT(phasecheck_fluid_create("van-der-waals", "a, b, R, T", 4, constants, 1, &fluid, NULL) ==
           PHASECHECK_OK);
    EXPECT(phasecheck_fluid_equilibrium(fluid, &found, NULL) == PHASECHECK_OK);
    EXPECT(near(found.liquid_density, 1.657270211998) && near(found.pressure, 0.6469983518723));
    phasecheck_fluid_destroy(fluid);
}

static void test_errors(const phasecheck_fluid* fluid) {
    phasecheck_message message;
    phasecheck_fluid* none = NULL;
    EXPECT(phasecheck_fluid_starred("landou", 8, 0.9, &none, &message) == PHASECHECK_BAD_INPUT);
    EXPECT(none == NULL && strstr(message.text, "landau") != NULL);
    EXPECT(phasecheck_fluid_starred(NULL, 8, 0.9, &none, &message) == PHASECHECK_BAD_INPUT);
    EXPECT(phasecheck_fluid_starred("landau", NAN, 0.9, &none, NULL) == PHASECHECK_BAD_INPUT);

    phasecheck_condition condition = {.pressure_fraction = 1.01, .viscosity = 1};
    phasecheck_front front = {0};
    EXPECT(phasecheck_front_solve(fluid, &condition, PHASECHECK_JAMET, &front, &message) ==
           PHASECHECK_NO_SOLUTION);
    EXPECT(front.speed == 0 && message.text[0] != '\0');
    EXPECT(phasecheck_front_solve(fluid, &condition, 9, &front, NULL) == PHASECHECK_BAD_INPUT);
    EXPECT(phasecheck_front_solve(NULL, &condition, 0, &front, NULL) == PHASECHECK_BAD_INPUT);
    EXPECT(phasecheck_front_solve(fluid, &condition, 0, &front, &message) == PHASECHECK_OK);
    EXPECT(front.speed < 0 && message.text[0] == '\0');
    condition.viscosity = -1;
    EXPECT(phasecheck_front_solve(fluid, &condition, 0, &front, NULL) == PHASECHECK_BAD_INPUT);
}

/* The second row of tests/data/pseudopotential-reference.csv. */
static void test_pseudopotential(void) {
    const double G = -5;
    phasecheck_pseudopotential* fluid = NULL;
    phasecheck_message message;
    EXPECT(phasecheck_pseudopotential_create("shan-chen", "G", 1, &G, "guo", 1, 0.1, 1, &fluid,
                                             &message) == PHASECHECK_BAD_INPUT);
    EXPECT(fluid == NULL && strstr(message.text, "sigma") != NULL);
    EXPECT(phasecheck_pseudopotential_create("shan-chen", "G", 1, &G, "shift", 0.8, 0, 1, &fluid,
                                             NULL) == PHASECHECK_OK);

    phasecheck_equilibrium wide = {0};
    phasecheck_phases maxwell = {0};
    phasecheck_front front = {0};
    EXPECT(phasecheck_pseudopotential_continuum(fluid, &wide, NULL) == PHASECHECK_OK);
    EXPECT(near(wide.vapour_density, 0.1335837287) && near(wide.pressure, 0.03149753431));
    EXPECT(phasecheck_pseudopotential_maxwell(fluid, &maxwell, NULL) == PHASECHECK_OK);
    EXPECT(near(maxwell.pressure,
                maxwell.liquid_density / 3 + G / 6 * pow(1 - exp(-maxwell.liquid_density), 2)));
    EXPECT(maxwell.vapour_density > 1.1 * wide.vapour_density);
    EXPECT(phasecheck_pseudopotential_front(fluid, 0.95, &front, NULL) == PHASECHECK_OK);
    EXPECT(near(front.speed, 0.005107907914));
    EXPECT(phasecheck_pseudopotential_front(fluid, 5, &front, NULL) == PHASECHECK_NO_SOLUTION);

    /* The continuum's profile settles on the lattice, within 1% of where it was. */
    enum { nodes = 60 };
    double x[nodes];
    double density[nodes];
    for (int i = 0; i < nodes; ++i) {
        x[i] = i - 30;
    }
    phasecheck_slab slab = {0};
    EXPECT(phasecheck_pseudopotential_profile(fluid, 1, nodes, x, density, NULL, NULL) ==
           PHASECHECK_OK);
    EXPECT(near(density[nodes - 1], 1.907042256));
    EXPECT(phasecheck_pseudopotential_slab(fluid, nodes, density, 0, density, &slab, NULL) ==
           PHASECHECK_OK);
    EXPECT(near(density[0], slab.vapour_density) && fabs(density[0] / 0.1335837287 - 1) < 0.01);
    EXPECT(phasecheck_pseudopotential_slab(fluid, 5, density, 1, density, &slab, NULL) ==
           PHASECHECK_NO_SOLUTION);
    EXPECT(phasecheck_pseudopotential_lattice(NULL, &slab, NULL) == PHASECHECK_BAD_INPUT);
    phasecheck_pseudopotential_destroy(fluid);
}

int main(void) {
    phasecheck_fluid* fluid = NULL;
    EXPECT(phasecheck_fluid_starred("landau", 8, 0.9, &fluid, NULL) == PHASECHECK_OK);
    test_fronts(fluid);
    test_own_units();
    test_pseudopotential();
    test_errors(fluid);
    phasecheck_fluid_destroy(fluid);
    return failures == 0 ? 0 : 1;
}
