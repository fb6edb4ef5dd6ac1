#pragma once

#include "phasecheck/reference/equation_of_state.hpp"

namespace phasecheck {

/// The two phases in equilibrium (Maxwell: equal p and μ), and the spinodals (dp/dρ = 0) between.
struct Saturation {
    double vapour_density = 0;
    double liquid_density = 0;
    double pressure = 0;
    double chemical_potential = 0;
    double vapour_spinodal = 0;
    double liquid_spinodal = 0;

    double density_jump() const { return liquid_density - vapour_density; }
    double mid_density() const { return (liquid_density + vapour_density) / 2; }
};

/// Throws NoSolution if the law has no two-phase region.
Saturation maxwell_construction(const EquationOfState& eos);

/// The density at this pressure on one stable or metastable branch. Throws NoSolution beyond it.
double vapour_density_at(const EquationOfState& eos, const Saturation& saturation, double pressure);
double liquid_density_at(const EquationOfState& eos, const Saturation& saturation, double pressure);

} // namespace phasecheck
