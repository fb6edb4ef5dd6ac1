#pragma once

#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/pseudopotential.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// Two phases at rest, by one account of them.
struct RestingPhases {
    double vapour_density = 0;
    double liquid_density = 0;
    double pressure = 0;
    std::optional<double> surface_tension = {};
    std::optional<double> interface_width = {};
};

/// Phases, or the reason why there are none.
struct MaybePhases {
    std::optional<RestingPhases> phases;
    std::string reason;
};

/// The answers of a pseudopotential model side by side, in lattice units.
struct PseudopotentialSolutions {
    MaybePhases lattice;   ///< of the typical slab; it has no width
    MaybePhases continuum; ///< by the condition of mechanical stability
    MaybePhases maxwell;   ///< it has no interface
    MaybeFront front;      ///< with no reason either, unless a pressure fraction was given
    /// The vapour at that fraction of the lattice's saturation pressure: the one to impose in a
    /// run.
    std::optional<double> imposed_density;

    /// Whether the model has two phases, and a front if one was asked for.
    bool complete() const { return (lattice.phases || continuum.phases) && front.reason.empty(); }

    /// Why it is not complete.
    const std::string& reason() const {
        return front.reason.empty() ? lattice.reason : front.reason;
    }
};

/// What does not exist has a reason in its place. Bad values still throw an InputError.
PseudopotentialSolutions pseudopotential_solutions(const FluidChoice& choice,
                                                   const ForcingScheme& scheme,
                                                   std::optional<double> pressure_fraction);

/// The vapour's density against Maxwell's, less 1.
std::optional<double> vapour_against_maxwell(const MaybePhases& found,
                                             const PseudopotentialSolutions& solutions);

} // namespace phasecheck
