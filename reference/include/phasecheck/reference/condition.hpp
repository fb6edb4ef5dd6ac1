#pragma once

#include "phasecheck/reference/fluid.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// Which fluid, up to units. Exactly one of the four ways to fix it must be used.
struct FluidChoice {
    std::string eos = "landau";
    std::optional<double> density_ratio = {}; ///< ρ_l/ρ_v at saturation; Landau only
    std::optional<double> temperature = {};   ///< T/T_c
    Constants constants = {};                 ///< the user's own; or omega beside `temperature`
    EquationOfStatePtr custom = {};           ///< a table, or a law written in C++

    /// True while nothing has been chosen.
    bool empty() const {
        return eos == "landau" && !density_ratio && !temperature && constants.empty() && !custom;
    }
};

/// The dimensionless numbers that fix a problem.
struct Condition {
    FluidChoice fluid;
    double pressure_fraction = 1; ///< p_v/p_sat
    double viscosity = 0;         ///< ν* of the vapour
    Stress stress = {};
};

/// Throws an InputError that names what is missing, contradictory or out of range.
EquationOfStatePtr make_equation_of_state(const FluidChoice& choice);

/// The fluid of this condition in starred units, where the vapour has ρ = p = 1 and κ = 1.
Fluid starred_fluid(const Condition& condition);

/// A viscosity with its law anchored: the dynamic law at the vapour of this pressure fraction,
/// the per-phase laws at the saturation densities.
Viscosity anchored_viscosity(const Fluid& fluid, double pressure_fraction, double vapour_viscosity,
                             const Stress& stress);

} // namespace phasecheck
