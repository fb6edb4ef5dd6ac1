#pragma once

#include "phasecheck/formats/snapshot.hpp"

namespace phasecheck {

/// Two neighbouring nodes, of which just one is below some level.
struct Cut {
    std::array<std::size_t, 3> first = {}; ///< its place along each axis
    std::array<double, 2> values = {};
};

/// Along each axis, all the places where the field with this number passes the level. The snapshot
/// may be unread.
std::array<std::vector<Cut>, 3> find_cuts(const Snapshot& snapshot, std::size_t field,
                                          double level);

} // namespace phasecheck
