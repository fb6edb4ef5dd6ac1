#pragma once

#include "phasecheck/reference/units.hpp"
#include "phasecheck/solvers/problem.hpp"
#include "wagner/kernel.hpp"

namespace phasecheck::wagner {

/// The lattice's units of density, length and time, measured in those of a problem.
struct LatticeUnits {
    double density = 1;
    double spacing = 1;
    double time_step = 1;

    double speed() const { return spacing / time_step; }
    units::Conversion<units::User, units::Lattice> conversion() const {
        return {{density}, {spacing}, {time_step}};
    }
};

/// The longest time step that is safely stable. It goes as the square of the spacing, which holds
/// κ and τ fixed under refinement, unless the grid is too coarse to resolve an interface.
LatticeUnits choose_units(const Problem& problem);

/// `fluid` is the problem's own, in these units.
Model make_model(const Problem& problem, const LatticeUnits& units, const Fluid& fluid);

/// The problem's initial fields in these units, with an open end at its fixed density.
Fields initial_fields(const Problem& problem, const LatticeUnits& units);

} // namespace phasecheck::wagner
