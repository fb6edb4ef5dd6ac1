#include "pieces/nested_rows.hpp"

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// Whether the column goes through the axis again and again, staying so many rows on each value.
bool cycles_through(std::span<const double> column, const std::vector<double>& axis,
                    std::size_t stride) {
    bool fits = column.size() % (axis.size() * stride) == 0;
    for (std::size_t row = 0; row < column.size() && fits;) {
        for (const double x : axis) {
            for (const std::size_t end = row + stride; row < end; ++row) {
                fits = fits && column[row] == x;
            }
        }
    }
    return fits;
}

} // namespace

Piece NestedRows::piece_of(std::vector<Array> arrays, const std::string& place) const {
    for (Array& array : arrays) {
        const std::size_t width = array.components;
        array.lay_on(counts_of(grid),
                     std::array<std::size_t, 4>{width * strides[0], width * strides[1],
                                                width * strides[2], 1});
    }
    return {place, grid, std::move(arrays)};
}

std::optional<NestedRows> nested_rows(const std::array<std::span<const double>, 3>& coordinates) {
    NestedRows nested;
    std::size_t rows = 0;
    double extent = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::span<const double> column = coordinates[axis];
        if (column.empty()) {
            continue;
        }
        rows = column.size();
        std::size_t& stride = nested.strides[axis] = 1;
        while (stride < rows && column[stride] == column[0]) {
            ++stride;
        }
        std::vector<double>& x = nested.grid.axes[axis] = {column[0]};
        for (std::size_t row = stride; row < rows && column[row] > x.back(); row += stride) {
            x.push_back(column[row]);
        }
        if (!(x.front() > -1e150 && x.back() < 1e150) || !cycles_through(column, x, stride)) {
            return std::nullopt;
        }
        extent = std::max(extent, x.back() - x.front());
    }
    // Each loop must begin where those inside it have gone round once.
    Counts order = {0, 1, 2};
    std::ranges::sort(order, {}, [&](std::size_t axis) { return nested.strides[axis]; });
    std::size_t inside = 1;
    for (const std::size_t axis : order) {
        const std::vector<double>& x = nested.grid.axes[axis];
        const auto is_one_point = [&](double a, double b) { return b - a <= 1e-10 * extent; };
        if (x.size() > 1 && (nested.strides[axis] != inside ||
                             std::ranges::adjacent_find(x, is_one_point) != x.end())) {
            return std::nullopt;
        }
        inside *= x.size();
    }
    return inside == rows ? std::optional(std::move(nested)) : std::nullopt;
}

} // namespace phasecheck::readers
