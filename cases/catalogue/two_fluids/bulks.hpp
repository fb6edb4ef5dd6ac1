// The bulk of a drop and that of the fluid around it, between which Laplace's law holds.

#pragma once

#include "catalogue/two_fluids/contour.hpp"

namespace phasecheck::two_fluids {

/// How far the farthest node lies outside the drop.
double room_around(const RoundDrop& drop);

/// The nodes of both bulks, or on a large grid an even sample of each. It refers to its arguments.
class Bulks {
public:
    /// `pressure` is the number of that field.
    Bulks(const Fractions& fractions, const RoundDrop& drop, std::size_t pressure);

    /// As it was written, at one node of the drop.
    double pressure_inside() const { return bulks_[0].pressures.front(); }

    /// The mean inside less that outside, were the pressure written as `normalised` says.
    double pressure_jump(const PhaseFieldModel& model, bool normalised) const;

    /// Likewise for what the pressure lacks under the force −φ∇μ.
    double hidden_jump(const PhaseFieldModel& model) const;

private:
    struct Bulk {
        std::vector<std::size_t> nodes;
        std::vector<double> c;
        std::vector<double> pressures;
    };

    std::vector<double> laplacians(const Bulk& bulk) const;

    const Fractions& fractions_;
    const RoundDrop& drop_;
    std::array<Bulk, 2> bulks_; ///< inside and outside
};

} // namespace phasecheck::two_fluids
