#include "phasecheck/phasecheck.h"

#include "support.hpp"

#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/pseudopotential.hpp"

#include <algorithm>

struct phasecheck_pseudopotential {
    phasecheck::PseudopotentialFluid fluid;
};

using namespace phasecheck;
using namespace phasecheck::c_api;

namespace {

phasecheck_slab slab_to_c(const LatticeSlab& slab) {
    return {slab.vapour_density, slab.liquid_density, slab.pressure, slab.surface_tension};
}

} // namespace

int phasecheck_pseudopotential_create(const char* eos, const char* names, size_t count,
                                      const double* values, const char* forcing, double tau,
                                      double sigma, double beta, phasecheck_pseudopotential** fluid,
                                      phasecheck_message* message) {
    return guarded(message, [&] {
        given("fluid", fluid);
        const Constants constants =
            constants_of(given("names", names), given_array("values", values, count));
        const ForcingScheme scheme = {parse_forcing(given("forcing", forcing)), tau, sigma, beta};
        *fluid = new phasecheck_pseudopotential{
            {make_equation_of_state(given("eos", eos), constants), scheme}};
    });
}

void phasecheck_pseudopotential_destroy(phasecheck_pseudopotential* fluid) {
    delete fluid;
}

int phasecheck_pseudopotential_maxwell(const phasecheck_pseudopotential* fluid,
                                       phasecheck_phases* phases, phasecheck_message* message) {
    return guarded(message, [&] {
        const Saturation& maxwell = given("fluid", fluid)->fluid.maxwell();
        *given("phases", phases) = {maxwell.vapour_density, maxwell.liquid_density,
                                    maxwell.pressure};
    });
}

int phasecheck_pseudopotential_continuum(const phasecheck_pseudopotential* fluid,
                                         phasecheck_equilibrium* equilibrium,
                                         phasecheck_message* message) {
    return guarded(message, [&] {
        const PseudopotentialFluid& held = given("fluid", fluid)->fluid;
        const Saturation& phases = held.coexistence();
        *given("equilibrium", equilibrium) = {phases.vapour_density, phases.liquid_density,
                                              phases.pressure, held.surface_tension(),
                                              held.interface_width()};
    });
}

int phasecheck_pseudopotential_lattice(const phasecheck_pseudopotential* fluid,
                                       phasecheck_slab* slab, phasecheck_message* message) {
    return guarded(message, [&] {
        *given("slab", slab) = slab_to_c(lattice_slab(given("fluid", fluid)->fluid));
    });
}

int phasecheck_pseudopotential_slab(const phasecheck_pseudopotential* fluid, size_t count,
                                    const double* start, int periodic, double* density,
                                    phasecheck_slab* slab, phasecheck_message* message) {
    return guarded(message, [&] {
        const std::span densities = given_array("density", density, count);
        const LatticeSlab found = lattice_slab(given("fluid", fluid)->fluid,
                                               given_array("start", start, count), periodic != 0);
        *given("slab", slab) = slab_to_c(found);
        std::ranges::copy(found.density, densities.begin());
    });
}

int phasecheck_pseudopotential_front(const phasecheck_pseudopotential* fluid,
                                     double pressure_fraction, phasecheck_front* front,
                                     phasecheck_message* message) {
    return guarded(message, [&] {
        *given("front", front) =
            to_c(exact_viscous_front(given("fluid", fluid)->fluid, pressure_fraction));
    });
}

int phasecheck_pseudopotential_profile(const phasecheck_pseudopotential* fluid,
                                       double pressure_fraction, size_t count, const double* x,
                                       double* density, double* velocity,
                                       phasecheck_message* message) {
    return guarded(message, [&] {
        const Front front = exact_viscous_front(given("fluid", fluid)->fluid, pressure_fraction);
        if (!front.profile) {
            throw NumericalError("the front has no profile");
        }
        sample(front, *front.profile, count, x, density, velocity);
    });
}
