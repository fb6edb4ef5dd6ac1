// The planes of symmetry that a part of a drop lies against.

#pragma once

#include "phasecheck/formats/snapshot.hpp"

namespace phasecheck {

/// At one end of an axis. The other end is taken to be a mirror of the same kind.
struct MirrorPlane {
    double place = 0;
    bool on_node = false; ///< or else half a spacing beyond the end node
};

/// Nothing along an axis whose ends join.
using MirrorPlanes = std::array<std::optional<MirrorPlane>, 3>;

/// Empty if, along some axis, the density neither runs on across the ends nor is level at one.
/// `gap` is that between the phases. The snapshot may be unread.
std::optional<MirrorPlanes> find_mirrors(const Snapshot& snapshot, double gap);

} // namespace phasecheck
