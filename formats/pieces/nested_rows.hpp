#pragma once

#include "pieces/piece.hpp"

#include <span>

namespace phasecheck::readers {

/// Rows that were written by nested loops over the ascending axes of a grid, in any order.
struct NestedRows {
    Grid grid;
    Counts strides = {}; ///< the rows from one point to the next along each axis

    /// No value is moved.
    Piece piece_of(std::vector<Array> arrays, const std::string& place) const;
};

/// Nothing if the rows are in another order. An empty list of coordinates is an unused axis.
std::optional<NestedRows> nested_rows(const std::array<std::span<const double>, 3>& coordinates);

} // namespace phasecheck::readers
