#pragma once

#include "measure/radial.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/droplet.hpp"

#include <array>
#include <optional>

namespace phasecheck {

/// A smooth step across the middle of the interface, from 0 outside a drop to 1 inside.
double inside_share(const Saturation& saturation, const DropletShape& shape, double density);

RadialProfile profile_of(const Droplet& exact);

/// The one drop or bubble of a snapshot.
class Disc {
public:
    /// Empty unless the grid has two or three axes with eight or more nodes. If the drop does not
    /// vary along one of three, it is a disc. The snapshot is periodic, unless it `may_be_part` of
    /// a drop against planes of symmetry. It may be unread.
    static std::optional<Disc> find(const Snapshot& snapshot, const Saturation& saturation,
                                    bool may_be_part);

    const DropletShape& shape() const { return shape_; }

    /// Zero along an axis that the drop does not have.
    const std::array<double, 3>& centre() const { return centre_; }
    const std::array<double, 3>& periods() const { return periods_; }

    /// The tails of the drop's periodic images count.
    const NodeDistances& distances() const { return distances_; }

    /// The densities at the nodes that are nearest to the centre, and farthest from it.
    double inside() const { return inside_; }
    double outside() const { return outside_; }

    /// The area or the volume of the nodes, each counted by its `inside_share`.
    double size() const { return size_; }

    /// Those by which an integral is one over the whole drop's two or three dimensions.
    const NodeWidths& widths() const { return widths_; }

private:
    Disc() = default;

    DropletShape shape_;
    std::array<double, 3> centre_ = {};
    std::array<double, 3> periods_ = {};
    NodeDistances distances_;
    double inside_ = 0;
    double outside_ = 0;
    double size_ = 0;
    NodeWidths widths_;
};

} // namespace phasecheck
