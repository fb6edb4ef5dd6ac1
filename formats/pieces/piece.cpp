#include "pieces/piece.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/nested_rows.hpp"
#include "stored/whole_fields.hpp"
#include "text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace phasecheck::readers {
namespace {

void require_finite(const std::vector<double>& coordinates, const std::string& place) {
    if (!std::ranges::all_of(coordinates, [](double x) { return std::abs(x) < 1e150; })) {
        reject_at(place, "a coordinate is not finite, or is absurdly large");
    }
}

void require_monotone(const std::vector<double>& axis, const std::string& place) {
    require_finite(axis, place);
    if (std::ranges::adjacent_find(axis, std::greater_equal()) != axis.end() &&
        std::ranges::adjacent_find(axis, std::less_equal()) != axis.end()) {
        reject_at(place, "the coordinates along an axis repeat or turn back");
    }
}

Counts cell_counts(Counts points) {
    for (std::size_t& count : points) {
        count -= count > 1 ? 1 : 0;
    }
    return points;
}

/// On a rectilinear grid, a cell's centre is midway along its diagonal.
std::vector<double> cell_centres(const Counts& points, const std::vector<double>& coordinate) {
    if (coordinate.empty()) {
        return {};
    }
    const Counts cells = cell_counts(points);
    const auto index = [&](std::size_t i, std::size_t j, std::size_t k) {
        return i + points[0] * (j + points[1] * k);
    };
    const std::size_t diagonal =
        index(points[0] - cells[0], points[1] - cells[1], points[2] - cells[2]);
    std::vector<double> centres;
    for (std::size_t k = 0; k < cells[2]; ++k) {
        for (std::size_t j = 0; j < cells[1]; ++j) {
            for (std::size_t i = 0; i < cells[0]; ++i) {
                const std::size_t corner = index(i, j, k);
                centres.push_back((coordinate[corner] + coordinate[corner + diagonal]) / 2);
            }
        }
    }
    return centres;
}

/// The first layer across `axis` of values on a grid of `counts`. Nothing if another differs from
/// it, except where `valid` is 0.
std::optional<std::vector<double>> only_layer(const Array& array, const Counts& counts,
                                              std::size_t axis, const std::vector<double>& valid) {
    const std::size_t run =
        array.components * (axis > 0 ? counts[0] : 1) * (axis > 1 ? counts[1] : 1);
    std::vector<double> layer;
    for (std::size_t i = 0; i < array.values.size(); ++i) {
        const std::size_t depth = i / run % counts.at(axis);
        const double value = array.values[i];
        const double first = array.values[i - depth * run];
        const bool counts_too = valid.empty() || valid[i / array.components] != 0;
        if (depth == 0) {
            layer.push_back(value);
        } else if (counts_too && value != first && !(std::isnan(value) && std::isnan(first))) {
            return std::nullopt;
        }
    }
    return layer;
}

/// VTK resamples a plane as many layers with a spacing of 0, of which the first is valid.
void drop_equal_layers(Grid& points, GridArrays& arrays, std::size_t axis,
                       const std::string& place) {
    std::vector<double>& own = points.axes.at(axis);
    if (own.size() < 2 || std::ranges::adjacent_find(own, std::not_equal_to()) != own.end()) {
        return;
    }
    const Counts counts = counts_of(points);
    for (std::vector<Array>* group : {&arrays.on_points, &arrays.on_cells}) {
        load_values(*group);
        const auto mask = std::ranges::find(*group, "vtkValidPointMask", &Array::name);
        const std::vector<double> valid =
            mask == group->end() ? std::vector<double>() : mask->values;
        for (Array& array : *group) {
            auto layer = only_layer(array, group == &arrays.on_cells ? cell_counts(counts) : counts,
                                    axis, valid);
            if (!layer) {
                reject_at(place, fmt::format("the coordinates along {} repeat, with other values",
                                             "xyz"[axis]));
            }
            array.values = *std::move(layer);
        }
    }
    own.resize(1);
}

Grid grid_through(const std::array<std::vector<double>, 3>& coordinates, const std::string& place) {
    double extent = 0;
    for (const auto& column : coordinates) {
        require_finite(column, place);
        if (!column.empty()) {
            const auto [lowest, highest] = std::ranges::minmax(column);
            extent = std::max(extent, highest - lowest);
        }
    }
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!coordinates.at(axis).empty()) {
            grid.axes.at(axis) = distinct_coordinates(coordinates.at(axis), 1e-10 * extent);
        }
    }
    return grid;
}

/// Where each row lies in `grid`.
std::vector<std::size_t> row_indices(const std::array<std::vector<double>, 3>& coordinates,
                                     const Grid& grid, const std::string& place) {
    const std::size_t rows =
        std::max({coordinates[0].size(), coordinates[1].size(), coordinates[2].size()});
    if (static_cast<double>(grid.count(0)) * static_cast<double>(grid.count(1)) *
            static_cast<double>(grid.count(2)) >
        static_cast<double>(rows)) {
        reject_at(place, fmt::format("{} points do not fill the {} x {} x {} grid that their "
                                     "coordinates span: the file is truncated, or the grid is "
                                     "curved or unstructured, which is not supported",
                                     rows, grid.count(0), grid.count(1), grid.count(2)));
    }
    std::vector<std::size_t> indices(rows);
    std::vector<bool> taken(grid.size());
    for (std::size_t row = 0; row < rows; ++row) {
        Counts at = {};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (!coordinates.at(axis).empty()) {
                at.at(axis) = coordinate_index(grid.axes.at(axis), coordinates.at(axis)[row]);
            }
        }
        indices[row] = grid.index(at[0], at[1], at[2]);
        if (taken[indices[row]]) {
            reject_at(place,
                      fmt::format("the point ({}, {}, {}) repeats within one snapshot: name every "
                                  "coordinate column (x, y, z) and the time column, and check that "
                                  "no time was written twice and that they have enough digits",
                                  grid.axes[0][at[0]], grid.axes[1][at[1]], grid.axes[2][at[2]]));
        }
        taken[indices[row]] = true;
    }
    return indices;
}

} // namespace

std::size_t Array::value_count() const {
    const Counts points = counts_of(boxes);
    return values.size() + (run ? run->count : 0) + components * points[0] * points[1] * points[2];
}

void Array::load() {
    const bool locks =
        (run && run->bytes->takes_a_lock()) ||
        std::ranges::any_of(boxes, [](const StoredBox& box) { return box.bytes->takes_a_lock(); });
    const WorkScope work(locks ? 1 : WorkScope::threads());
    if (run && run->count > 0) {
        values = values_of(
            {StoredBox::in_order(run->bytes, run->type, run->first, {1, run->count, 1}, 1)});
    } else if (!boxes.empty()) {
        values = values_of(boxes, components);
    }
    run.reset();
    boxes.clear();
}

void Array::lay_on(const Counts& points, const std::optional<std::array<std::size_t, 4>>& strides) {
    if (!values.empty()) {
        run = StoredRun::holding(std::exchange(values, {}));
    }
    if (!run) {
        return;
    }
    if (run->count != components * points[0] * points[1] * points[2]) {
        throw InputError(fmt::format("the array '{}' has {} values, which do not fit its {} points",
                                     excerpt(name), run->count, fmt::join(points, " x ")));
    }
    StoredBox box = StoredBox::in_order(run->bytes, run->type, run->first, points, components);
    box.strides = strides.value_or(box.strides);
    if (!box.lies_in_rows() && box.bytes->at_hand() == nullptr) { // each row needs all of it
        const std::size_t bytes = run->count * box.type.bytes;
        box.bytes = held_bytes(std::string(run->bytes->cursor()->at(box.first, bytes), bytes));
        box.first = 0;
        run->bytes->require_intact();
    }
    boxes = {std::move(box)};
    run.reset();
}

Array read_runs(InputFile& input, ScalarType type, std::uint64_t start, std::size_t outer,
                std::size_t inner, std::size_t pitch) {
    Array array;
    array.precision.stored_with(type.rounding());
    if (outer == 1 || inner == pitch) {
        input.seek({start});
        array.run = next_run(input, outer * inner, type);
        return array;
    }
    for (std::size_t i = 0; i < outer; ++i) {
        input.seek({start + i * pitch * type.bytes});
        read_values(input, inner, type, array.values);
    }
    return array;
}

Array loaded(Array array) {
    array.load();
    return array;
}

void load_values(std::vector<Array>& arrays) {
    std::ranges::for_each(arrays, &Array::load);
}

Counts counts_of(const Grid& grid) {
    return {grid.count(0), grid.count(1), grid.count(2)};
}

std::vector<std::string> Piece::names() const {
    std::vector<std::string> result;
    result.reserve(arrays.size());
    for (const Array& array : arrays) {
        result.push_back(array.name);
    }
    return result;
}

std::size_t checked_size(const std::vector<std::size_t>& counts, const std::string& place) {
    std::size_t size = 1;
    for (const std::size_t count : counts) {
        if (count == 0) {
            reject_at(place, "the grid has no points");
        }
        if (count > limits::points / size) {
            reject_at(place, fmt::format("a size of {} is past the limit of {} values",
                                         fmt::join(counts, " x "), limits::points));
        }
        size *= count;
    }
    return size;
}

std::size_t point_count(const Counts& points, std::size_t file_bytes, const std::string& place) {
    constexpr std::size_t best_compression = 1032; // of zlib
    const std::size_t size = checked_size({points[0], points[1], points[2]}, place);
    if (cell_count(points) / best_compression > file_bytes) {
        reject_at(place, fmt::format("{} bytes cannot hold a grid of {} points; the file is "
                                     "truncated or damaged",
                                     file_bytes, fmt::join(points, " x ")));
    }
    return size;
}

std::size_t cell_count(const Counts& points) {
    const Counts cells = cell_counts(points);
    return cells[0] * cells[1] * cells[2];
}

std::vector<double> evenly_spaced(std::size_t count, double first, double spacing) {
    std::vector<double> axis(count);
    for (std::size_t i = 0; i < count; ++i) {
        axis[i] = first + static_cast<double>(i) * spacing;
    }
    return axis;
}

std::vector<double> distinct_coordinates(std::vector<double> values, double tolerance) {
    values.erase(std::unique(values.begin(), values.end()), values.end());
    if (!std::ranges::is_sorted(values)) {
        std::ranges::sort(values);
    }
    std::vector<double> axis;
    for (const double value : values) {
        if (axis.empty() || value - axis.back() > tolerance) {
            axis.push_back(value);
        }
    }
    return axis;
}

std::size_t coordinate_index(const std::vector<double>& axis, double value) {
    return static_cast<std::size_t>(std::ranges::upper_bound(axis, value) - axis.begin()) - 1;
}

Grid centres_of(Grid points) {
    for (std::vector<double>& x : points.axes) {
        for (std::size_t i = 0; i + 1 < x.size(); ++i) {
            x[i] = (x[i] + x[i + 1]) / 2;
        }
        x.resize(std::max<std::size_t>(x.size() - 1, 1));
    }
    return points;
}

Pieces rectilinear_pieces(Grid points, GridArrays arrays, const std::string& place) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        drop_equal_layers(points, arrays, axis, place);
        require_monotone(points.axes.at(axis), place);
    }
    Grid centres = centres_of(points);
    Pieces pieces;
    pieces.push_back({place, std::move(points), std::move(arrays.on_points)});
    if (!arrays.on_cells.empty()) {
        pieces.push_back({place, std::move(centres), std::move(arrays.on_cells), true});
    }
    for (Piece& piece : pieces) {
        for (Array& array : piece.arrays) {
            if (array.run) {
                array.lay_on(counts_of(piece.grid));
            }
        }
    }
    return pieces;
}

Pieces curvilinear_pieces(const Counts& points, std::array<std::vector<double>, 3> coordinates,
                          GridArrays arrays, const std::string& place) {
    Pieces pieces;
    pieces.push_back(piece_from_rows(coordinates, std::move(arrays.on_points), place));
    if (!arrays.on_cells.empty()) {
        for (auto& coordinate : coordinates) {
            coordinate = cell_centres(points, coordinate);
        }
        pieces.push_back(piece_from_rows(coordinates, std::move(arrays.on_cells), place));
        pieces.back().on_cells = true;
    }
    return pieces;
}

Piece piece_from_rows(const std::array<std::vector<double>, 3>& coordinates,
                      std::vector<Array> arrays, const std::string& place) {
    if (std::optional<NestedRows> nested =
            nested_rows({coordinates[0], coordinates[1], coordinates[2]})) {
        return nested->piece_of(std::move(arrays), place);
    }
    load_values(arrays);
    Piece piece = {place, grid_through(coordinates, place), std::move(arrays)};
    const std::vector<std::size_t> indices = row_indices(coordinates, piece.grid, place);
    if (std::ranges::is_sorted(indices)) {
        return piece;
    }
    for (Array& array : piece.arrays) {
        std::vector<double> sorted(array.values.size());
        const std::size_t width = array.components;
        for (std::size_t row = 0; row < sorted.size() / width; ++row) {
            std::copy_n(&array.values[row * width], width, &sorted[indices[row] * width]);
        }
        array.values = std::move(sorted);
    }
    return piece;
}

std::array<std::vector<double>, 3> split_coordinates(const std::vector<double>& points) {
    std::array<std::vector<double>, 3> coordinates;
    for (std::size_t i = 0; i < points.size(); ++i) {
        coordinates.at(i % 3).push_back(points[i]);
    }
    return coordinates;
}

} // namespace phasecheck::readers
