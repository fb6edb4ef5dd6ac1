// Integrals and extremes over a whole snapshot, which may be unread.

#pragma once

#include "measure/screen_loops.hpp"
#include "phasecheck/formats/snapshot_source.hpp"

#include <functional>

namespace phasecheck {

/// How the nodes at the two ends of an axis count. Output does not say where its walls lie.
enum class EndRule {
    whole,    ///< walls or periodic edges half a spacing beyond the end nodes
    half,     ///< the end nodes lie on the walls, or repeat each other
    excluded, ///< the end nodes are boundary nodes that hold no fluid
    cells,    ///< as `whole`, but on a stretched grid each node lies midway between its faces
};

/// The length that each node stands for, along each axis. An axis with one node has length 1.
using NodeWidths = std::array<std::vector<double>, 3>;
NodeWidths integration_widths(const Grid& grid, EndRule ends);

/// The integral of 1.
double volume_of(const NodeWidths& widths);
double volume_of(const Grid& grid);

/// The integral of the field with this number, by each of these widths.
std::vector<double> integrals(const Snapshot& snapshot, std::size_t field,
                              const std::vector<NodeWidths>& rules);

double integral_of_product(const Snapshot& snapshot, std::size_t first, std::size_t second,
                           const NodeWidths& widths);

/// The integral of a smooth function of the density, which several threads may call at once. On a
/// large grid it is tabulated, in steps of at most a 64th of the least density.
double integral_of(const Snapshot& snapshot, const std::function<double(double)>& function);

/// From the components that were written. It is measured once for a snapshot whose Measures are in
/// use.
Motion motion_of(const Snapshot& snapshot, const std::array<double, 3>& frame = {});

/// The largest |u − frame|.
double largest_speed(const Snapshot& snapshot, const std::array<double, 3>& frame = {});

/// How many of its components were written.
std::size_t count_velocities(const Snapshot& snapshot);

inline bool has_velocity(const Snapshot& snapshot) {
    return count_velocities(snapshot) > 0;
}

} // namespace phasecheck
