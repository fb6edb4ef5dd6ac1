#pragma once

#include "phasecheck/solvers/snapshot.hpp"

namespace phasecheck {

/// How far apart in a field two neighbours along this axis are stored.
inline std::size_t stride_of(const Grid& grid, std::size_t axis) {
    return axis == 0 ? 1 : grid.count(0) * (axis == 1 ? 1 : grid.count(1));
}

/// A node's place along each axis.
inline std::array<std::size_t, 3> places_of(const Grid& grid, std::size_t node) {
    const std::size_t row = node / grid.count(0);
    return {node % grid.count(0), row % grid.count(1), row / grid.count(1)};
}

/// Calls `visit(node, place along the axis)` for every node.
template <class Visit> void for_each_node(const Grid& grid, std::size_t axis, Visit visit) {
    const std::size_t stride = stride_of(grid, axis);
    const std::size_t count = grid.count(axis);
    const std::size_t size = grid.size();
    for (std::size_t node = 0; node < size;) {
        for (std::size_t place = 0; place < count; ++place) {
            for (std::size_t inner = 0; inner < stride; ++inner) {
                visit(node++, place);
            }
        }
    }
}

} // namespace phasecheck
