#pragma once

#include "phasecheck/solvers/snapshot.hpp"

#include <functional>

namespace phasecheck {

/// How the nodes at the two ends of an axis count. Output does not say where its walls lie.
enum class EndRule {
    whole,    ///< walls or periodic edges half a spacing beyond the end nodes
    half,     ///< the end nodes lie on the walls, or repeat each other
    excluded, ///< the end nodes are boundary nodes that hold no fluid
    cells,    ///< as `whole`, but on a stretched grid each node lies midway between its faces
};

/// The integral over the grid of a value at each node. An axis with one node has length 1.
double integrate(const Grid& grid, const std::function<double(std::size_t)>& value,
                 EndRule ends = EndRule::whole);

/// |∇ρ|² at each node.
std::vector<double> squared_gradient(const Snapshot& snapshot);

/// |u|² at one node, from the components that were written.
double squared_speed(const Snapshot& snapshot, std::size_t node);

bool has_velocity(const Snapshot& snapshot);

} // namespace phasecheck
