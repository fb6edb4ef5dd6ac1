// Guesses what the columns of a table are, for `inspect`. Judging never rests on these guesses.

#include "pieces/columns.hpp"
#include "pieces/shape.hpp"
#include "tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

using Columns = std::vector<std::vector<double>>;

/// The columns that could be time and coordinates, and the one after them.
Columns leading_columns(InputFile& input, const TableLayout& layout) {
    constexpr std::size_t most_rows = 1U << 21U;
    std::size_t count = 0;
    while (count < std::min<std::size_t>(layout.columns, 4) && !layout.is_text[count]) {
        ++count;
    }
    Columns columns(count);
    TableRows rows(input, layout);
    for (std::size_t row = 0; row < most_rows && rows.next(); ++row) {
        for (std::size_t i = 0; i < count; ++i) {
            const double value = rows.number(i).value;
            columns[i].push_back(std::isfinite(value) ? value : 0);
        }
    }
    return columns;
}

/// The spacing of each of the first `count` columns if they run through a grid; or else nothing.
std::vector<double> grid_spacings(const Columns& columns, std::size_t count) {
    const auto is_first_point = [&](std::size_t row) {
        return std::all_of(columns.data(), columns.data() + count,
                           [&](const auto& column) { return column[row] == column[0]; });
    };
    std::size_t rows = 1;
    while (rows < columns[0].size() && !is_first_point(rows)) {
        ++rows;
    }
    std::vector<double> spacings;
    double points = 1;
    for (std::size_t i = 0; i < count; ++i) {
        const double* values = columns[i].data();
        const std::vector<double> axis = distinct_coordinates({values, values + rows}, 0);
        if (axis.size() < 2) {
            return {};
        }
        spacings.push_back(axis[1] - axis[0]);
        points *= static_cast<double>(axis.size());
    }
    const double* first = columns[0].data();
    const bool ordered = count > 1 || std::is_sorted(first, first + rows) ||
                         std::is_sorted(first, first + rows, std::greater());
    return ordered && points == static_cast<double>(rows) ? spacings : std::vector<double>();
}

/// False if the first columns are not coordinates.
bool guess_coordinates(const Columns& columns, std::size_t all_columns, OutputSpec& spec) {
    if (columns.empty() || columns[0].empty() || (columns.size() > 1 && columns[0] == columns[1])) {
        return false;
    }
    for (std::size_t count = std::min(columns.size(), all_columns - 1); count > 0; --count) {
        const std::vector<double> spacings = grid_spacings(columns, count);
        if (spacings.empty()) {
            continue;
        }
        // A first column that changes slowest, and by steps unlike the next one's, is the time.
        const bool timed = count == 4 || (count > 1 && std::ranges::is_sorted(columns[0]) &&
                                          std::abs(spacings[0] / spacings[1] - 1) > 0.01);
        spec.time = timed ? std::to_string(1) : std::string();
        for (std::size_t axis = 0; axis < count - (timed ? 1 : 0); ++axis) {
            spec.coordinates.at(axis) = std::to_string(axis + (timed ? 2 : 1));
        }
        return true;
    }
    return false;
}

} // namespace

std::string guess_table(InputFile& input, OutputSpec& spec) {
    constexpr std::size_t widest_table = 32;
    const std::string file = input.path();
    const TableLayout layout = detect_layout(input, 0, {});
    const auto names = column_names(layout.header, layout.columns, spec, file);
    if (const auto time = time_column(names, spec, file)) {
        spec.time = names[*time];
    }
    if (const CoordinateColumns usual = coordinate_columns(names, spec, file); usual.any()) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (const auto& column = usual.along.at(axis)) {
                spec.coordinates.at(axis) = names[*column];
            }
        }
        return "";
    }
    const std::string named_time = spec.time;
    if ((!layout.header.empty() || layout.columns <= widest_table) &&
        guess_coordinates(leading_columns(input, layout), layout.columns, spec)) {
        if (!named_time.empty() && spec.time.empty()) { // it is one of those taken for coordinates
            spec.time = named_time;
            spec.coordinates = {time_column(names, spec, file) == 0U ? "2" : "1", "", ""};
        }
        return "no column is named as a coordinate; the first ones look like it and are taken so";
    }
    spec.spacing = {1};
    if (layout.columns == 1 && !layout.is_text[0]) {
        const std::vector<Block> blocks = find_blocks(input, layout);
        const auto rows = repeated_rows(leading_columns(input, layout)[0]);
        if (rows && blocks.size() == 1 && blocks[0].run.rows == rows->shape[0] * rows->shape[1]) {
            spec.shape = rows->shape;
            spec.axes = rows->axes;
            return fmt::format(
                "one value a line, in rows that repeat; shape = [{}] and the spacing are guesses",
                fmt::join(spec.shape, ", "));
        }
    }
    if (!layout.header.empty()) {
        return "no column is a coordinate; the rows are taken as points along x, 1 apart";
    }
    spec.axes = usual_axes(matrix_shape(find_blocks(input, layout), layout));
    return "a bare matrix without coordinates; its spacing and axes are guesses";
}

} // namespace phasecheck::readers
