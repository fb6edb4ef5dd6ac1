// Any model's first field as the fraction c, which is 0 in one fluid and 1 in the other. For a
// one-component model those are its vapour and its liquid.

#pragma once

#include "judging/case.hpp"
#include "measure/line.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/phase_field.hpp"

namespace phasecheck::two_fluids {

/// Null for a one-component model.
const PhaseFieldModel* phase_field_of(const Situation& situation);

/// W. A one-component interface is as steep as a tanh with W = 2√2 ξ.
double thickness_of(const Situation& situation);

/// A view of a snapshot, which may be unread.
struct Fractions {
    const Snapshot& snapshot;
    std::size_t field = 0; ///< the number of the one that gives c
    double zero = 0;       ///< its value where c is 0
    double jump = 1;
    Grid grid = {}; ///< an axis that is even but for the digits that it was printed with is evened
    Planes planes = {}; ///< of c
    double rounding = 0;

    double of(double value) const { return (value - zero) / jump; }

    std::vector<double> at(const std::vector<std::size_t>& nodes) const;
    std::vector<double> on_plane(std::size_t axis, std::size_t place) const;

    /// The mean of c, by each of these widths.
    std::vector<double> means(const std::vector<NodeWidths>& rules) const;

    /// The sum of ρq from those of q and of q times the field, for the density is linear in that.
    double times_density(const FluidPair& fluids, double alone, double with_field) const;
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

/// The number of the pressure's field, if one was written.
std::optional<std::size_t> pressure_field(const Snapshot& snapshot);

/// What turns a normalised pressure into the physical one, for each unit of density. Throws an
/// InputError unless `knows_sound_speed`.
double squared_sound_speed(const Grid& grid, const PhaseFieldModel& model);

/// True if the sound speed of a normalised pressure is declared, or follows from lattice units.
bool knows_sound_speed(const Grid& grid, const PhaseFieldModel& model);

} // namespace phasecheck::two_fluids
