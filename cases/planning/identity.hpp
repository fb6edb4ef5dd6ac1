#pragma once

#include "planning/survey.hpp"

#include <array>
#include <map>
#include <optional>
#include <string>

namespace phasecheck {

// What makes two stored runs the same problem. Every number is free of units, so that the runs may
// have been made in different ones.

/// A pressure law, up to the units of density and pressure.
struct FluidIdentity {
    std::string eos;
    double density_ratio = 0;
    /// Laws of one name and ratio still differ by their constants, and tables by their rows. This
    /// holds ρc²/p_sat of each phase, and the two spinodal densities over the liquid's.
    std::array<double, 4> shape = {};
};

/// All that the exact answer of a run, or the error of a scheme on it, depends on but the grid.
struct ProblemIdentity {
    const CaseDefinition* definition = nullptr;
    FluidIdentity fluid = {};
    double pressure_fraction = 1;
    double viscosity = 0; ///< ν*; in the user's units if κ is unknown
    Stress stress = {};
    std::map<std::string, double> options = {};
    std::optional<StartShape> start = {}; ///< if the answer depends on it
};

ProblemIdentity identity_of(const Description& description, const Survey& survey);

// Each leaves room for numbers that were copied with four digits.
bool same_fluid(const FluidIdentity& a, const FluidIdentity& b);
bool same_problem(const ProblemIdentity& a, const ProblemIdentity& b);

} // namespace phasecheck
