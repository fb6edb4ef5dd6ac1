// Any model's first field as the fraction c, which is 0 in one fluid and 1 in the other. For a
// one-component model those are its vapour and its liquid.

#pragma once

#include "judging/case.hpp"
#include "measure/line.hpp"
#include "phasecheck/reference/phase_field.hpp"

namespace phasecheck::two_fluids {

/// Null for a one-component model.
const PhaseFieldModel* phase_field_of(const Situation& situation);

/// W. A one-component interface is as steep as a tanh with W = 2√2 ξ.
double thickness_of(const Situation& situation);

struct Fractions {
    double time = 0;
    Grid grid = {}; ///< an axis that is even but for the digits that it was printed with is evened
    std::vector<double> c = {};
    double rounding = 0;
};

Fractions fractions_of(const Snapshot& snapshot, const Situation& situation);

/// The mean over the planes across the axis along which c varies most, with c as its `density`.
struct FractionLine {
    std::size_t axis = 0;
    Line line = {};
};

FractionLine line_of(const Fractions& fractions, std::optional<double> period);

/// The mean distance between the nodes of an axis that has several.
double spacing_of(const std::vector<double>& axis);

/// The pressure at each node, were it written as `normalised` says. Empty if none was written.
/// Throws an InputError if that needs a sound speed which was not declared.
std::vector<double> physical_pressure(const Snapshot& snapshot, const Fractions& fractions,
                                      const PhaseFieldModel& model, bool normalised);

/// True if the sound speed of a normalised pressure is declared, or follows from lattice units.
bool knows_sound_speed(const Grid& grid, const PhaseFieldModel& model);

} // namespace phasecheck::two_fluids
