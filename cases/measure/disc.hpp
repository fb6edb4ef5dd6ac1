#pragma once

#include "phasecheck/solvers/snapshot.hpp"

#include <array>
#include <optional>

namespace phasecheck {

/// Distances in a two-dimensional periodic snapshot from the centre of its liquid.
class Disc {
public:
    /// Empty unless the grid has exactly two axes with eight or more nodes.
    static std::optional<Disc> find(const Snapshot& snapshot, double level);

    double distance(std::size_t node) const;
    std::size_t centre_node() const { return centre_node_; }
    std::size_t farthest_node() const { return farthest_node_; }
    /// The area of the nodes in the plane, each counted by `share(density)`.
    double area(const Snapshot& snapshot, const std::function<double(double)>& share) const;

private:
    Disc() = default;

    /// Along each axis, the squared distance of each coordinate from the centre.
    std::array<std::vector<double>, 3> squares_;
    double thickness_ = 1;
    std::size_t centre_node_ = 0;
    std::size_t farthest_node_ = 0;
};

} // namespace phasecheck
