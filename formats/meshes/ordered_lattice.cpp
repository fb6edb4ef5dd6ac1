#include "meshes/ordered_lattice.hpp"

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// Calls `holds(values)` for each `width` values in turn, until it returns false. True if none did.
template <class Holds> bool all_tuples(const StoredRun& run, std::size_t width, Holds holds) {
    const std::size_t at_once = width << 10U;
    const std::unique_ptr<ByteCursor> cursor = run.bytes->cursor();
    std::vector<double> values;
    bool all = true;
    for (std::size_t first = 0; first < run.count && all; first += at_once) {
        const std::size_t bytes = std::min(at_once, run.count - first) * run.type.bytes;
        values.clear();
        append_values({cursor->at(run.first + first * run.type.bytes, bytes), bytes}, run.type,
                      values);
        for (std::size_t i = 0; i + width <= values.size() && all; i += width) {
            all = holds(std::span<const double>(values).subspan(i, width));
        }
    }
    run.bytes->require_intact();
    return all;
}

} // namespace

std::optional<NestedRows> ordered_points(const StoredRun& points) {
    NestFinder finder;
    const auto fits = [&](std::span<const double> point) {
        return finder.add(0, point[0]) && finder.add(1, point[1]) && finder.add(2, point[2]);
    };
    return all_tuples(points, 3, fits) ? finder.result() : std::nullopt;
}

std::optional<NestedRows> ordered_cells(const NestedRows& points, const StoredRun& cell_ends,
                                        const std::function<StoredRun(std::size_t)>& connectivity) {
    Counts order = {0, 1, 2};
    std::ranges::sort(order, {}, [&](std::size_t axis) { return points.strides[axis]; });
    NestedRows cells = {centres_of(points.grid)};
    std::vector<double> corners = {0}; // as rows of the points, counted from a cell's first
    std::size_t count = 1;
    for (const std::size_t axis : order) {
        cells.strides[axis] = count;
        count *= cells.grid.count(axis);
        for (std::size_t i = 0, known = corners.size(); i < known && points.grid.count(axis) > 1;
             ++i) {
            corners.push_back(corners[i] + static_cast<double>(points.strides[axis]));
        }
    }
    const auto has_all_corners = [&, end = 0.0](std::span<const double> own) mutable {
        return own[0] == (end += static_cast<double>(corners.size()));
    };
    if (cell_ends.count != count || !all_tuples(cell_ends, 1, has_all_corners)) {
        return std::nullopt;
    }
    Counts at = {};
    const auto is_next_box = [&](std::span<const double> nodes) {
        const auto first = static_cast<double>(
            at[0] * points.strides[0] + at[1] * points.strides[1] + at[2] * points.strides[2]);
        if (first == 0 && std::ranges::is_permutation(nodes, corners)) {
            corners.assign(nodes.begin(), nodes.end()); // the first cell sets the order for all
        }
        for (std::size_t n = 0; n < 3 && ++at[order[n]] == cells.grid.count(order[n]); ++n) {
            at[order[n]] = 0;
        }
        return std::ranges::equal(
            nodes, corners, [&](double node, double corner) { return node == first + corner; });
    };
    return all_tuples(connectivity(count * corners.size()), corners.size(), is_next_box)
               ? std::optional(std::move(cells))
               : std::nullopt;
}

} // namespace phasecheck::readers
