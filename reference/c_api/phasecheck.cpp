#include "phasecheck/phasecheck.h"

#include "support.hpp"

#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/front.hpp"

struct phasecheck_fluid {
    phasecheck::Fluid fluid;
};

namespace phasecheck::c_api {
namespace {

template <class T, std::size_t size>
T choose(std::string_view name, int code, const T (&all)[size]) {
    require_between(name, code, 0, size - 1);
    return all[code];
}

Stress stress_of(const phasecheck_condition& condition) {
    Stress stress;
    stress.form = choose("stress", condition.stress, {StressForm::two_nu, StressForm::four_thirds});
    stress.law = choose("law", condition.law,
                        {ViscosityLaw::kinematic, ViscosityLaw::dynamic, ViscosityLaw::per_phase,
                         ViscosityLaw::per_phase_dynamic});
    stress.bulk_ratio = require_at_least("bulk_ratio", condition.bulk_ratio, 0);
    if (stress.form == StressForm::two_nu && stress.bulk_ratio != 0) {
        throw InputError("bulk_ratio needs the stress PHASECHECK_STRESS_FOUR_THIRDS");
    }
    if (stress.law == ViscosityLaw::per_phase || stress.law == ViscosityLaw::per_phase_dynamic) {
        stress.liquid_ratio = require_above("liquid_ratio", condition.liquid_ratio, 0);
    } else if (condition.liquid_ratio != 0 && condition.liquid_ratio != 1) {
        throw InputError("liquid_ratio needs one of the per-phase laws");
    }
    return stress;
}

Front solve(const phasecheck_fluid* handle, const phasecheck_condition* condition, int solution) {
    const Fluid& base = given("fluid", handle)->fluid;
    const double fraction = given("condition", condition)->pressure_fraction;
    const Fluid fluid = base.with_viscosity(
        anchored_viscosity(base, fraction, condition->viscosity, stress_of(*condition)));
    using Solve = Front (*)(const Fluid&, double);
    const Solve exact = [](const Fluid& f, double p) { return exact_viscous_front(f, p); };
    return choose<Solve>("solution", solution,
                         {exact, approximate_viscous_front, inviscid_front, jamet_front})(fluid,
                                                                                          fraction);
}

} // namespace
} // namespace phasecheck::c_api

using namespace phasecheck;
using namespace phasecheck::c_api;

int phasecheck_fluid_starred(const char* eos, double ratio_or_temperature, double pressure_fraction,
                             phasecheck_fluid** fluid, phasecheck_message* message) {
    return guarded(message, [&] {
        given("fluid", fluid);
        FluidChoice choice = {find_fluid_family(given("eos", eos)).name};
        (choice.eos == "landau" ? choice.density_ratio : choice.temperature) = ratio_or_temperature;
        *fluid = new phasecheck_fluid{starred_fluid({choice, pressure_fraction})};
    });
}

int phasecheck_fluid_create(const char* eos, const char* names, size_t count, const double* values,
                            double kappa, phasecheck_fluid** fluid, phasecheck_message* message) {
    return guarded(message, [&] {
        given("fluid", fluid);
        const Constants constants =
            constants_of(given("names", names), given_array("values", values, count));
        *fluid =
            new phasecheck_fluid{{make_equation_of_state(given("eos", eos), constants), kappa}};
    });
}

void phasecheck_fluid_destroy(phasecheck_fluid* fluid) {
    delete fluid;
}

int phasecheck_fluid_equilibrium(const phasecheck_fluid* fluid, phasecheck_equilibrium* equilibrium,
                                 phasecheck_message* message) {
    return guarded(message, [&] {
        const Fluid& held = given("fluid", fluid)->fluid;
        const Saturation& saturation = held.saturation();
        *given("equilibrium", equilibrium) = {saturation.vapour_density, saturation.liquid_density,
                                              saturation.pressure, held.surface_tension(),
                                              held.interface_width()};
    });
}

int phasecheck_flat_profile(const phasecheck_fluid* fluid, size_t count, const double* x,
                            double* density, phasecheck_message* message) {
    return guarded(message,
                   [&] { sample(flat_profile(given("fluid", fluid)->fluid), count, x, density); });
}

int phasecheck_front_solve(const phasecheck_fluid* fluid, const phasecheck_condition* condition,
                           int solution, phasecheck_front* front, phasecheck_message* message) {
    return guarded(message,
                   [&] { *given("front", front) = to_c(solve(fluid, condition, solution)); });
}

int phasecheck_front_profile(const phasecheck_fluid* fluid, const phasecheck_condition* condition,
                             int solution, size_t count, const double* x, double* density,
                             double* velocity, phasecheck_message* message) {
    return guarded(message, [&] {
        const Front front = solve(fluid, condition, solution);
        if (!front.profile) {
            throw NoSolution("Jamet's interface is sharp: it has no profile");
        }
        sample(front, *front.profile, count, x, density, velocity);
    });
}
