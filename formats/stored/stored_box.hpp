#pragma once

#include "pieces/binary.hpp"
#include "stored/stored_bytes.hpp"

#include <array>
#include <optional>

namespace phasecheck::readers {

using Counts = std::array<std::size_t, 3>;

/// The points from `begin` up to `end` along each axis.
struct PointRange {
    Counts begin = {};
    Counts end = {};

    Counts counts() const { return {end[0] - begin[0], end[1] - begin[1], end[2] - begin[2]}; }
    bool operator==(const PointRange&) const = default;

    /// Nothing if they share no point.
    std::optional<PointRange> within(const PointRange& other) const;
};

/// Values that follow one another in some bytes.
struct StoredRun {
    SharedBytes bytes;
    ScalarType type;
    std::uint64_t first = 0; ///< the byte at which they begin
    std::size_t count = 0;

    static StoredRun holding(std::vector<double> values);
};

/// The next `count` values of a file, which goes on behind them. Throws an InputError if it has
/// fewer.
StoredRun next_run(InputFile& input, std::size_t count, ScalarType type);

/// Where the values of a box of a grid's points lie in some bytes.
struct StoredBox {
    SharedBytes bytes;
    ScalarType type;
    std::uint64_t first = 0; ///< the byte at which those of its first point begin
    std::array<std::size_t, 4> strides =
        {}; ///< in values: along x, y and z, and between components
    PointRange points = {};

    /// A whole grid, with the components fastest and then x.
    static StoredBox in_order(SharedBytes bytes, ScalarType type, std::uint64_t first,
                              const Counts& points, std::size_t components);

    std::uint64_t offset_of(const Counts& point) const {
        return first + type.bytes * ((point[0] - points.begin[0]) * strides[0] +
                                     (point[1] - points.begin[1]) * strides[1] +
                                     (point[2] - points.begin[2]) * strides[2]);
    }

    /// Just behind the last value of a range with this end.
    std::uint64_t offset_after(const Counts& end) const {
        return offset_of({end[0] - 1, end[1] - 1, end[2] - 1}) + type.bytes;
    }

    /// Whether x is the fastest of the axes along which it has several points.
    bool lies_in_rows() const;
};

/// Boxes that fill a grid. Where they overlap, the last one holds.
using StoredBoxes = std::vector<StoredBox>;

/// The part in a window, whose first point becomes (0, 0, 0).
StoredBoxes cropped(const StoredBoxes& boxes, const PointRange& window);

StoredBoxes one_component(StoredBoxes boxes, std::size_t component);

/// Whether no value needs decoding.
bool is_at_hand(const StoredBoxes& boxes);

/// The points of the grid that they fill.
Counts counts_of(const StoredBoxes& boxes);

} // namespace phasecheck::readers
