// The usual large mesh is a lattice that nested loops wrote. That shows in one pass over its points
// and cells, which need no memory, and its arrays then stay in their file.

#pragma once

#include "pieces/nested_rows.hpp"

#include <functional>

namespace phasecheck::readers {

/// `points` are x, y, z, x, y, z, ... Nothing if they are in no nested order.
std::optional<NestedRows> ordered_points(const StoredRun& points);

/// Nothing unless the cells are the boxes between those points, in the same order.
/// `connectivity(count)` finds the points of all cells.
std::optional<NestedRows> ordered_cells(const NestedRows& points, const StoredRun& cell_ends,
                                        const std::function<StoredRun(std::size_t)>& connectivity);

} // namespace phasecheck::readers
