#pragma once

#include "measure/sweep.hpp"
#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/solvers/snapshot.hpp"

namespace phasecheck {

/// The amplitudes of a node-to-node zigzag, less the output's rounding.
struct Checkerboard {
    double density = 0; ///< as a fraction of the density
    double velocity = 0;

    /// The larger of the two, with the velocity as a fraction of the vapour's speed of sound.
    double size_in(const Fluid& fluid) const;
};

/// The strongest zigzag along any row of an axis. It must last for sixteen nodes, which no front
/// or boundary layer does.
Checkerboard find_checkerboard(const Snapshot& snapshot, std::size_t axis);

/// The same during a sweep. It refers to the snapshot.
class CheckerboardSearch {
public:
    CheckerboardSearch(const Snapshot& snapshot, std::size_t axis, const Sweep& sweep);

    Sweep::Gauge gauge();
    Checkerboard result() const;

private:
    const Snapshot& snapshot_;
    std::size_t axis_;
    std::vector<double> offsets_;
    std::vector<Checkerboard> parts_;
};

} // namespace phasecheck
