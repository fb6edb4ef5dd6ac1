#include "phasecheck/reference/fluid_catalogue.hpp"

#include "phasecheck/base/names.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {

#define PHASECHECK_FLUID(family) FluidFamily family();
#include "fluids/families.inc"
#undef PHASECHECK_FLUID

namespace {

/// The constants under their proper spelling, checked against their bounds, with the fallbacks.
Constants validated(const FluidFamily& family, const Constants& given) {
    Constants constants;
    for (const auto& [name, value] : given) {
        const ConstantSpec& spec = family.constants[index_of_name(family.name + " constant", name,
                                                                  names_of(family.constants))];
        if (!(value > spec.above && value < spec.below)) {
            throw InputError(fmt::format("{} ({}) must lie between {} and {}, not {}", spec.name,
                                         spec.help, spec.above, spec.below, value));
        }
        constants[spec.name] = value;
    }
    for (const ConstantSpec& spec : family.constants) {
        if (spec.fallback) {
            constants.emplace(spec.name, *spec.fallback);
        }
    }
    return constants;
}

} // namespace

const std::vector<FluidFamily>& fluid_families() {
    static const std::vector<FluidFamily> families = {
#define PHASECHECK_FLUID(family) family(),
#include "fluids/families.inc"
#undef PHASECHECK_FLUID
    };
    return families;
}

const FluidFamily& find_fluid_family(std::string_view name) {
    return fluid_families()[index_of_name("equation of state", name, names_of(fluid_families()))];
}

EquationOfStatePtr make_equation_of_state(std::string_view name, const Constants& constants) {
    const FluidFamily& family = find_fluid_family(name);
    const Constants complete = validated(family, constants);
    for (const ConstantSpec& spec : family.constants) {
        if (!complete.contains(spec.name)) {
            throw InputError(fmt::format("the {} fluid, {}, needs the constant {} ({})",
                                         family.name, family.formula, spec.name, spec.help));
        }
    }
    return family.make(complete);
}

EquationOfStatePtr make_reduced_equation_of_state(std::string_view name, double temperature,
                                                  const Constants& shape) {
    if (!(temperature > 0 && temperature < 1)) {
        throw InputError(fmt::format(
            "the temperature T/Tc must lie between 0 and 1 for two phases to exist, not {}",
            temperature));
    }
    const FluidFamily& family = find_fluid_family(name);
    const Constants given = validated(family, shape);
    Constants constants = family.reduced(temperature, given);
    for (const auto& [key, value] : given) {
        if (constants.emplace(key, value).first->second != value) {
            throw InputError(
                fmt::format("the constant {} and T/Tc both fix the temperature; give one", key));
        }
    }
    return make_equation_of_state(name, constants);
}

} // namespace phasecheck
