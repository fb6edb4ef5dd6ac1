#pragma once

#include "stored/stored_box.hpp"

#include <set>

namespace phasecheck::readers {

/// Indices of two ranges.
using Overlaps = std::set<std::pair<std::size_t, std::size_t>>;

/// If the ranges fill a grid of so many points: each that overlaps an earlier one, after the first
/// that holds the shared points.
std::optional<Overlaps> overlaps_in_tiling(const std::vector<PointRange>& ranges,
                                           const Counts& points);

} // namespace phasecheck::readers
