#pragma once

#include "measure/totals.hpp"
#include "phasecheck/reference/droplet.hpp"
#include "phasecheck/solvers/snapshot.hpp"

#include <array>
#include <optional>

namespace phasecheck {

/// Distances in a periodic snapshot from the centre of its one drop or bubble.
class Disc {
public:
    /// Empty unless the grid has two or three axes with eight or more nodes. If the density does
    /// not vary along one of three, the drop is a disc.
    static std::optional<Disc> find(const Snapshot& snapshot, double level);

    const DropletShape& shape() const { return shape_; }

    /// Zero along an axis that the drop does not have.
    const std::array<double, 3>& centre() const { return centre_; }
    const std::array<double, 3>& periods() const { return periods_; }

    double distance(std::size_t node) const;
    std::size_t centre_node() const { return centre_node_; }
    std::size_t farthest_node() const { return farthest_node_; }

    /// The exact density at a node, with the tails that reach it from the drop's periodic images.
    double expected_density(const Droplet& exact, std::size_t node) const;

    /// The farthest that the density is from that at any node.
    double largest_departure(const Snapshot& snapshot, const Droplet& exact) const;

    /// The area or the volume of the nodes, each counted by `share(density)`.
    template <class Share> double size(const Snapshot& snapshot, const Share& share) const {
        return integrate(snapshot.grid,
                         [&](std::size_t node) { return share(snapshot.density[node]); }) /
               thickness_;
    }

private:
    Disc() = default;

    std::array<double, 3> offsets_of(std::size_t node) const;

    DropletShape shape_;
    std::array<double, 3> centre_ = {};
    std::array<double, 3> periods_ = {}; ///< zero along an axis that the drop does not have
    /// Along each axis, the distance of each coordinate from the centre.
    std::array<std::vector<double>, 3> offsets_;
    double thickness_ = 1;
    std::size_t centre_node_ = 0;
    std::size_t farthest_node_ = 0;
};

} // namespace phasecheck
