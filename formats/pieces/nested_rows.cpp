#include "pieces/nested_rows.hpp"

#include <algorithm>

namespace phasecheck::readers {

void NestedRows::lay_out(std::vector<Array>& arrays) const {
    for (Array& array : arrays) {
        const std::size_t width = array.components;
        array.lay_on(counts_of(grid),
                     std::array<std::size_t, 4>{width * strides[0], width * strides[1],
                                                width * strides[2], 1});
    }
}

Piece NestedRows::piece_of(std::vector<Array> arrays, const std::string& place) const {
    lay_out(arrays);
    return {place, grid, std::move(arrays)};
}

bool NestFinder::Loop::add(double x) {
    if (rows++ == 0) {
        values = {x};
    }
    if (stride == 0 && x == values[0]) {
        return fits;
    }
    stride = stride == 0 ? std::max<std::size_t>(rows - 1, 1) : stride;
    if (rows_left == 0) {
        rows_left = stride;
        if (++place == values.size()) {
            has_turned = has_turned || !(x > values.back());
            if (has_turned) {
                place = 0;
            } else {
                values.push_back(x);
            }
        }
    }
    --rows_left;
    return fits = fits && x == values[place];
}

std::optional<NestedRows> NestFinder::result() const {
    NestedRows nested;
    std::size_t rows = 0;
    double extent = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const Loop& loop = loops_[axis];
        if (loop.rows == 0) {
            continue;
        }
        rows = loop.rows;
        const std::size_t stride = nested.strides[axis] = loop.stride == 0 ? rows : loop.stride;
        const std::vector<double>& x = nested.grid.axes[axis] = loop.values;
        if (!(x.front() > -1e150 && x.back() < 1e150) || !loop.fits ||
            rows % (x.size() * stride) != 0) {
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

std::optional<NestedRows> nested_rows(const std::array<std::span<const double>, 3>& coordinates) {
    NestFinder finder;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!std::ranges::all_of(coordinates[axis],
                                 [&](double x) { return finder.add(axis, x); })) {
            return std::nullopt;
        }
    }
    return finder.result();
}

} // namespace phasecheck::readers
