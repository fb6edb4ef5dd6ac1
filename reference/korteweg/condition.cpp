#include "phasecheck/reference/condition.hpp"

#include "fronts/jump.hpp"
#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/units.hpp"

#include <fmt/core.h>

namespace phasecheck {

EquationOfStatePtr make_equation_of_state(const FluidChoice& choice) {
    if (choice.custom) {
        if (choice.density_ratio || choice.temperature || !choice.constants.empty()) {
            throw InputError("a pressure law of your own takes no density ratio, temperature or "
                             "constants");
        }
        return choice.custom;
    }
    const std::string& name = find_fluid_family(choice.eos).name;
    if (choice.density_ratio) {
        if (name != "landau") {
            throw InputError(fmt::format("--density-ratio is for the landau fluid; give the {} "
                                         "fluid --temperature T/Tc",
                                         name));
        }
        if (choice.temperature || !choice.constants.empty()) {
            throw InputError("--density-ratio fixes the fluid; give no --temperature or constants "
                             "with it");
        }
        // Beyond these, rounding costs the references their stated accuracy.
        const double ratio = require_above("--density-ratio", *choice.density_ratio, 1);
        return make_landau(1, require_between("--density-ratio", ratio, 1.01, 1e5), 1);
    }
    if (choice.temperature) {
        return make_reduced_equation_of_state(name, *choice.temperature, choice.constants);
    }
    if (choice.constants.size() == choice.constants.count("omega")) {
        throw InputError(
            fmt::format("the {} fluid needs {}, or its own constants", name,
                        name == "landau" ? "--density-ratio R" : "--temperature T/Tc"));
    }
    return make_equation_of_state(name, choice.constants);
}

Viscosity anchored_viscosity(const Fluid& fluid, double pressure_fraction, double vapour_viscosity,
                             const Stress& stress) {
    const Saturation& saturation = fluid.saturation();
    const double imposed = Jump(fluid.eos(), saturation, pressure_fraction).vapour_density();
    const Viscosity viscosity = {vapour_viscosity, stress,
                                 stress.law == ViscosityLaw::dynamic ? imposed
                                                                     : saturation.vapour_density,
                                 saturation.liquid_density};
    if (vapour_viscosity > 0 && !(viscosity.kinematic(imposed) > 0)) {
        throw InputError(fmt::format("the {} viscosity law, extended to the vapour at pressure "
                                     "fraction {}, is negative there",
                                     to_string(stress.law), pressure_fraction));
    }
    return viscosity;
}

Fluid starred_fluid(const Condition& condition) {
    const Fluid given(make_equation_of_state(condition.fluid), 1);
    const Fluid starred = units::to_starred(given, condition.pressure_fraction)(given);
    return starred.with_kappa(1).with_viscosity(anchored_viscosity(
        starred, condition.pressure_fraction, condition.viscosity, condition.stress));
}

} // namespace phasecheck
