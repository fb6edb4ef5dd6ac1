#pragma once

#include "measure/planes.hpp"
#include "measure/spectrum.hpp"
#include "phasecheck/solvers/snapshot.hpp"

#include <optional>

namespace phasecheck {

/// A flow whose velocity `component` varies along another `axis`.
struct ShearDirection {
    std::size_t axis = 0;
    std::size_t component = 1;
};

/// The direction with the strongest shear; empty if no velocity was written. A velocity of one
/// component alone is taken to be the sheared one.
std::optional<ShearDirection> find_shear(const Snapshot& snapshot);

/// A shear flow along its axis, averaged over the other two.
struct ShearLine {
    double time = 0;
    PeriodicBox box = {}; ///< with the line along its first axis
    std::vector<double> density = {};
    std::vector<double> sheared = {}; ///< the velocity across the line
    std::vector<double> along = {};   ///< that along it; empty if it was not written
    double unevenness = 0;            ///< the farthest that a node's velocity is from the average
    double rounding = 0;              ///< of the velocity
    bool is_periodic = true;          ///< the nodes are even, and the velocity joins up
};

/// The snapshot gives the velocity. With `may_repeat`, a last node that is a copy of the first is
/// left out.
ShearLine shear_line(const Snapshot& snapshot, const Grid& grid, const Planes& density,
                     const ShearDirection& direction, bool may_repeat);

} // namespace phasecheck
