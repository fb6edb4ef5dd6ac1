/* The reference solutions of phasecheck, for C and for anything that can call C.
 *
 * A function that can fail returns a status, and says why in `message` unless that is NULL. On
 * failure it leaves its results untouched. There is no global state, and threads may share a fluid.
 *
 * A front is flat, with vapour at low x and liquid at rest at high x. Evaporation has a positive
 * speed. Results are in the units of the fluid.
 */
#ifndef PHASECHECK_PHASECHECK_H
#define PHASECHECK_PHASECHECK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Statuses. */
enum {
    PHASECHECK_OK = 0,
    PHASECHECK_BAD_INPUT = 1,
    PHASECHECK_NO_SOLUTION = 2,   /* the physical problem has none of this kind */
    PHASECHECK_NOT_CONVERGED = 3, /* a numerical routine missed its tolerance */
    PHASECHECK_INTERNAL_ERROR = 4 /* out of memory, or a bug */
};

/* Solutions. Solvers are judged against the first. */
enum {
    PHASECHECK_VISCOUS_EXACT = 0,
    PHASECHECK_VISCOUS_APPROX = 1,
    PHASECHECK_INVISCID = 2,
    PHASECHECK_JAMET = 3 /* a sharp interface: it has no profile */
};

/* The normal viscous stress of a flat flow, over rho du/dx. */
enum {
    PHASECHECK_STRESS_TWO_NU = 0,     /* 2 nu */
    PHASECHECK_STRESS_FOUR_THIRDS = 1 /* 4 nu/3 + nu_b */
};

/* How the viscosity depends on density. */
enum {
    PHASECHECK_LAW_KINEMATIC = 0,        /* nu is constant */
    PHASECHECK_LAW_DYNAMIC = 1,          /* rho nu is constant */
    PHASECHECK_LAW_PER_PHASE = 2,        /* nu is linear in rho */
    PHASECHECK_LAW_PER_PHASE_DYNAMIC = 3 /* rho nu is linear in rho */
};

typedef struct phasecheck_message {
    char text[512]; /* UTF-8, ended by a zero; empty after a success */
} phasecheck_message;

typedef struct phasecheck_fluid phasecheck_fluid;

typedef struct phasecheck_equilibrium {
    double vapour_density;
    double liquid_density;
    double pressure;
    double surface_tension;
    double interface_width; /* xi */
} phasecheck_equilibrium;

/* With only the first two members set, and the rest zero, the stress is 2 nu with constant nu. */
typedef struct phasecheck_condition {
    double pressure_fraction; /* p_v/p_sat */
    double viscosity;         /* the vapour's kinematic viscosity */
    int stress;
    int law;
    double bulk_ratio;   /* nu_b/nu, for PHASECHECK_STRESS_FOUR_THIRDS */
    double liquid_ratio; /* nu_l/nu_v, for the per-phase laws */
} phasecheck_condition;

typedef struct phasecheck_front {
    double speed;
    double mass_flux;
    double vapour_density;
    double liquid_density;
    double vapour_pressure;
    double liquid_pressure;
} phasecheck_front;

/* A fluid in starred units: kappa is 1, and so are the density and the pressure of the vapour at
 * this pressure fraction. `ratio_or_temperature` is the density ratio for "landau", and T/Tc for
 * any other equation of state. */
int phasecheck_fluid_starred(const char* eos, double ratio_or_temperature, double pressure_fraction,
                             phasecheck_fluid** fluid, phasecheck_message* message);

/* A fluid in your own units. `names` lists the `count` constants in `values`, with commas or
 * spaces between them, such as "a, b, R, T". */
int phasecheck_fluid_create(const char* eos, const char* names, size_t count, const double* values,
                            double kappa, phasecheck_fluid** fluid, phasecheck_message* message);

/* Does nothing with NULL. */
void phasecheck_fluid_destroy(phasecheck_fluid* fluid);

int phasecheck_fluid_equilibrium(const phasecheck_fluid* fluid, phasecheck_equilibrium* equilibrium,
                                 phasecheck_message* message);

/* The flat interface at rest, at `count` positions. It passes its mean density at x = 0. */
int phasecheck_flat_profile(const phasecheck_fluid* fluid, size_t count, const double* x,
                            double* density, phasecheck_message* message);

int phasecheck_front_solve(const phasecheck_fluid* fluid, const phasecheck_condition* condition,
                           int solution, phasecheck_front* front, phasecheck_message* message);

/* The moving front at `count` positions. It passes its mean density at x = 0. `velocity` may be
 * NULL. Each call solves the front, so ask for all positions at once. */
int phasecheck_front_profile(const phasecheck_fluid* fluid, const phasecheck_condition* condition,
                             int solution, size_t count, const double* x, double* density,
                             double* velocity, phasecheck_message* message);

/* A pseudopotential (Shan-Chen) fluid with nearest neighbours, in lattice units. */
typedef struct phasecheck_pseudopotential phasecheck_pseudopotential;

typedef struct phasecheck_phases {
    double vapour_density;
    double liquid_density;
    double pressure;
} phasecheck_phases;

/* The densities are those of the bulk at this pressure, and the tension is one interface's. */
typedef struct phasecheck_slab {
    double vapour_density;
    double liquid_density;
    double pressure;
    double surface_tension;
} phasecheck_slab;

/* The law is given as for phasecheck_fluid_create. `forcing` is "guo", "shift", "edm" or "sigma".
 * `sigma` is 0 for the first three, and `beta` is 1 unless the force is mixed. */
int phasecheck_pseudopotential_create(const char* eos, const char* names, size_t count,
                                      const double* values, const char* forcing, double tau,
                                      double sigma, double beta, phasecheck_pseudopotential** fluid,
                                      phasecheck_message* message);

/* Does nothing with NULL. */
void phasecheck_pseudopotential_destroy(phasecheck_pseudopotential* fluid);

/* Maxwell's construction, which this model does not obey. */
int phasecheck_pseudopotential_maxwell(const phasecheck_pseudopotential* fluid,
                                       phasecheck_phases* phases, phasecheck_message* message);

/* The flat interface at rest, in the limit where it is many cells wide. */
int phasecheck_pseudopotential_continuum(const phasecheck_pseudopotential* fluid,
                                         phasecheck_equilibrium* equilibrium,
                                         phasecheck_message* message);

/* A wide slab at rest on the lattice, at a typical place between the nodes. */
int phasecheck_pseudopotential_lattice(const phasecheck_pseudopotential* fluid,
                                       phasecheck_slab* slab, phasecheck_message* message);

/* The state of rest on `count` nodes that is nearest to the densities `start` and has their mass.
 * If `periodic` is 0, a mirror stands half a cell beyond each end. `density` may be `start`. */
int phasecheck_pseudopotential_slab(const phasecheck_pseudopotential* fluid, size_t count,
                                    const double* start, int periodic, double* density,
                                    phasecheck_slab* slab, phasecheck_message* message);

/* The continuum's front, at a fraction of the continuum's saturation pressure. */
int phasecheck_pseudopotential_front(const phasecheck_pseudopotential* fluid,
                                     double pressure_fraction, phasecheck_front* front,
                                     phasecheck_message* message);

/* That front at `count` positions, as for phasecheck_front_profile. At a pressure fraction of 1 it
 * is the interface at rest. */
int phasecheck_pseudopotential_profile(const phasecheck_pseudopotential* fluid,
                                       double pressure_fraction, size_t count, const double* x,
                                       double* density, double* velocity,
                                       phasecheck_message* message);

#ifdef __cplusplus
}
#endif

#endif
