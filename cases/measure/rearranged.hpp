// Fields in another arrangement than a judge expects, put into that one with no interpolation.

#pragma once

#include "phasecheck/formats/snapshot.hpp"

#include <optional>

namespace phasecheck {

/// A periodic field that varies along one oblique direction, with its nodes sorted so that it
/// varies along x. Empty unless the grid is even, and each plane of the wave holds four or more
/// nodes whose densities agree to 1e-4.
///
/// `waves` is how many periods fit along each axis. Those of an earlier snapshot are tried first,
/// and a search replaces them if they do not fit.
std::optional<Snapshot> turned_onto_x(const Snapshot& snapshot, std::array<long, 3>& waves);

} // namespace phasecheck
