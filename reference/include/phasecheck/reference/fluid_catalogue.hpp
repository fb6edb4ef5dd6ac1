#pragma once

#include "phasecheck/reference/equation_of_state.hpp"

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// One constant of an equation of state. A value must lie strictly between the bounds.
struct ConstantSpec {
    std::string name;
    std::string help;
    double above = 0;
    double below = std::numeric_limits<double>::infinity();
    std::optional<double> fallback = {};
};

/// A family of equations of state, as `--eos` and `[fluid]` name it.
struct FluidFamily {
    std::string name;
    std::string formula;
    std::vector<ConstantSpec> constants;
    /// Builds the law from a complete, validated set of constants.
    EquationOfStatePtr (*make)(const Constants&) = nullptr;
    /// The constants that set the temperature to T/T_c, given the others. Those that the user
    /// left out and that have no fallback take their reduced values.
    Constants (*reduced)(double temperature, const Constants&) = nullptr;
};

const std::vector<FluidFamily>& fluid_families();

/// Throws an InputError with the nearest name if there is no such family.
const FluidFamily& find_fluid_family(std::string_view name);

/// A law by the user's own constants and absolute temperature.
EquationOfStatePtr make_equation_of_state(std::string_view name, const Constants& constants);

/// A law at T/T_c: in reduced form, unless `shape` holds the user's own constants. It may also
/// hold omega alone.
EquationOfStatePtr make_reduced_equation_of_state(std::string_view name, double temperature,
                                                  const Constants& shape = {});

/// The Landau fluid with these saturation densities and this critical pressure.
EquationOfStatePtr make_landau(double vapour_density, double liquid_density,
                               double critical_pressure);

/// A smooth law through points (ρ, p) that span both phases. Its name is "table".
EquationOfStatePtr make_tabulated(std::vector<double> density, std::vector<double> pressure);

} // namespace phasecheck
