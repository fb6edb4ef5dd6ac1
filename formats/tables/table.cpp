// Text tables: CSV, columns and gnuplot blocks. One pass finds the snapshots; each is read on
// demand.

#include "tables/table.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/columns.hpp"
#include "pieces/shape.hpp"
#include "tables/read_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

namespace phasecheck::readers {
namespace {

constexpr std::uint64_t worth_haste = 1U << 14U; // bytes
constexpr std::size_t rows_worth_no_coordinates = std::size_t{1} << 15U;

struct Table {
    std::string file;
    TableLayout layout; ///< its header has a name for every column
    CoordinateColumns coordinates;
    std::optional<std::size_t> time;
};

struct Step {
    std::optional<Time> time;
    std::vector<Run> runs = {};
    std::size_t rows = 0;

    void add(const TableRows& row, bool continues) {
        if (!continues || runs.back().rows == most_rows_in_a_run) {
            runs.push_back({row.start()});
        }
        ++runs.back().rows;
        ++rows;
    }
};

std::array<double, 3> point_of(TableRows& rows, const Table& table) {
    std::array<double, 3> point = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const auto& column = table.coordinates.along.at(axis)) {
            point.at(axis) = rows.finite_value(*column);
        }
    }
    return point;
}

bool is_at(TableRows& rows, const Table& table, const std::array<double, 3>& point, bool hasty) {
    for (std::size_t axis = 0; hasty && axis < 3; ++axis) {
        if (const auto& column = table.coordinates.along[axis];
            column && rows.finite_value(*column) != point[axis]) {
            return false;
        }
    }
    return point_of(rows, table) == point;
}

/// One large file may hold a whole run.
void report_megabytes(const InputFile& input) {
    constexpr std::uint64_t megabyte = 1'000'000;
    constexpr std::uint64_t lines_between = 1U << 16U;
    if (const Position at = input.position();
        at.lines_before % lines_between == 0 && input.size() > 1000 * megabyte) {
        WorkScope::report("MB", at.offset / megabyte, input.size() / megabyte);
    }
}

std::vector<Step> steps_by_time(InputFile& input, const Table& table, std::size_t column,
                                bool hasty) {
    std::vector<Step> steps;
    std::map<double, std::size_t> index_at_time;
    std::size_t current = 0;
    double previous = 0;
    TableRows rows(input, table.layout, hasty);
    while (rows.next()) {
        report_megabytes(input);
        const double time = rows.finite_value(column);
        const bool continues = !steps.empty() && time == previous;
        if (!continues) {
            current = index_at_time.try_emplace(time, steps.size()).first->second;
            previous = time;
        }
        if (current == steps.size()) {
            steps.push_back({Time{rows.finite_number(column)}});
            require_snapshot_limit(steps.size(), table.file);
        }
        steps[current].add(rows, continues);
    }
    return steps;
}

/// A restart may write a time again. Its rows then come as often, and begin with the same point.
std::vector<Step> with_repeats_apart(InputFile& input, const Table& table,
                                     std::vector<Step> steps) {
    const std::size_t fewest = std::ranges::min(steps, {}, &Step::rows).rows;
    std::vector<Step> apart;
    TableRows rows(input, table.layout);
    for (Step& step : steps) {
        if (step.rows == fewest || step.rows % fewest != 0) {
            apart.push_back(std::move(step));
            continue;
        }
        std::vector<Step> copies;
        std::array<double, 3> first = {};
        bool repeats = true;
        for (const Run& run : step.runs) {
            rows.seek(run.start);
            for (std::size_t row = 0; row < run.rows && repeats; ++row) {
                rows.next_known();
                const bool begins = copies.empty() || copies.back().rows == fewest;
                if (begins) {
                    first = copies.empty() ? point_of(rows, table) : first;
                    repeats = point_of(rows, table) == first;
                    copies.push_back({step.time});
                }
                copies.back().add(rows, row > 0 && !begins);
            }
        }
        if (!repeats) {
            copies = {std::move(step)};
        }
        std::ranges::move(copies, std::back_inserter(apart));
        require_snapshot_limit(apart.size(), table.file);
    }
    return apart;
}

/// Without a time column, a step begins where the first point comes again.
std::vector<Step> steps_by_restart(InputFile& input, const Table& table, bool hasty) {
    std::vector<Step> steps;
    std::array<double, 3> first = {};
    for (TableRows rows(input, table.layout, hasty); rows.next();) {
        report_megabytes(input);
        const bool begins = steps.empty() || is_at(rows, table, first, hasty);
        if (begins) {
            first = point_of(rows, table);
            steps.push_back({noted_time(rows.noted_time())});
            require_snapshot_limit(steps.size(), table.file);
        }
        steps.back().add(rows, !begins);
    }
    return steps;
}

/// Without coordinates either, only the gaps can tell.
std::vector<Step> steps_by_gap(InputFile& input, const Table& table, const OutputSpec& spec) {
    std::vector<Block> blocks = find_blocks(input, table.layout);
    const bool parted = spec.shape.empty()
                            ? spec.time_from == TimeFrom::order || blocks.back().noted_time ||
                                  (have_equal_rows(blocks) && blocks[0].run.rows > 1)
                            : blocks[0].run.rows == checked_size(spec.shape, table.file);
    if (!parted) {
        blocks = {joined(blocks)};
    }
    std::vector<Step> steps;
    steps.reserve(blocks.size());
    for (const Block& block : blocks) {
        steps.push_back({noted_time(block.noted_time), {block.run}, block.run.rows});
    }
    return steps;
}

Pieces load(const Table& table, const std::vector<Run>& runs, const Request& request) {
    const Selection& selection = request.selection;
    std::vector<Array> arrays;
    std::vector<char> wanted;
    std::vector<char> may_be_empty;
    for (std::size_t i = 0; i < table.layout.columns; ++i) {
        arrays.push_back({table.layout.header[i], i + 1});
        const bool mere_text = table.layout.is_text[i] && selection.is_everything();
        wanted.push_back(table.coordinates.includes(i) || table.time == i ||
                         (selection.wants(arrays[i].name, i + 1) && !mere_text));
        // Only a description may do without a value, and then not in a coordinate.
        may_be_empty.push_back(request.on_left_out && !table.coordinates.includes(i));
    }
    std::size_t count = 0;
    for (const Run& run : runs) {
        count += run.rows;
    }
    require_value_limit(count * std::ranges::count(wanted, true), table.file);
    const std::string place = fmt::format("{}:{}", table.file, runs[0].start.lines_before + 1);
    Pieces pieces;
    if (count >= rows_worth_no_coordinates && table.coordinates.any() &&
        !selection.is_everything() && !request.on_left_out) {
        if (const NestedRows* nested = read_nested_table(
                table.file, table.layout, runs, table.coordinates.along, request, arrays)) {
            pieces.push_back(nested->piece_of(std::move(arrays), place));
            pieces[0].vector_order = table.coordinates.vector_order;
            return pieces;
        }
    }
    read_table_runs(table.file, table.layout, runs, wanted, may_be_empty, arrays);
    if (table.coordinates.any()) {
        pieces.push_back(table.coordinates.piece_of(std::move(arrays), place));
        pieces[0].vector_order = table.coordinates.vector_order;
    } else if (!request.spec.shape.empty()) {
        pieces.push_back(shaped_piece(std::move(arrays), count, request.spec, place));
    } else {
        pieces.push_back(
            {place, stated_grid({count, 1, 1}, request.spec, place), std::move(arrays)});
        pieces[0].shape_is_assumed = true;
    }
    return pieces;
}

std::vector<std::string> stated_names(const OutputSpec& spec) {
    std::vector<std::string> names = spec.velocity;
    names.insert(names.end(), spec.coordinates.begin(), spec.coordinates.end());
    for (const OutputSpec::Field& scalar : scalars_in_files(spec)) {
        names.push_back(scalar.array);
    }
    names.push_back(spec.time);
    return names;
}

bool is_matrix(const TableLayout& layout, const OutputSpec& spec) {
    const auto by_number = [](const OutputSpec::Field& scalar) {
        return column_number(scalar.array) > 0;
    };
    const bool picks_columns = !spec.columns.empty() || !spec.time.empty() ||
                               std::ranges::count(spec.coordinates, "") < 3 ||
                               std::ranges::any_of(scalars_in_files(spec), by_number);
    if (!spec.shape.empty()) {
        return (layout.header.empty() && !picks_columns) ||
               spec.axes.find_first_of("tc") != std::string::npos;
    }
    return !spec.axes.empty() || (layout.header.empty() && !picks_columns);
}

void require_names(const TableLayout& layout, const OutputSpec& spec, const std::string& file) {
    if (layout.columns > limits::arrays) {
        reject_at(file, fmt::format("more columns than the limit of {}", limits::arrays));
    }
    for (const std::string& name : stated_names(spec)) {
        if (layout.header.empty() && spec.columns.empty() && !name.empty() &&
            column_number(name) == 0) {
            reject_at(file,
                      fmt::format("no line names all {} columns, so '{}' is unknown; give the "
                                  "column's number, or list the names in 'columns'",
                                  layout.columns, excerpt(name)));
        }
    }
}

void require_equal_steps(const std::vector<Step>& steps, const std::string& file) {
    for (const Step& step : steps) {
        checked_size({step.rows}, file);
        if (step.rows != steps[0].rows) {
            reject_at(fmt::format("{}:{}", file, step.runs[0].start.lines_before + 1),
                      fmt::format("the snapshot that starts here has {} rows where the first has "
                                  "{}: the file is truncated, a row or a time repeats, or the time "
                                  "or coordinate columns are not the right ones",
                                  step.rows, steps[0].rows));
        }
    }
}

std::vector<Frame> open(InputFile& input, const Request& request) {
    const OutputSpec& spec = request.spec;
    const std::string file = input.path();
    TableLayout layout =
        detect_layout(input, static_cast<std::size_t>(spec.skip_lines), stated_names(spec));
    if (is_matrix(layout, spec)) {
        return (spec.shape.empty() ? open_matrix : open_shaped)(input, layout, request);
    }
    require_names(layout, spec, file);
    layout.header = column_names(std::move(layout.header), layout.columns, spec, file);
    const CoordinateColumns coordinates = coordinate_columns(layout.header, spec, file);
    const std::optional<std::size_t> time = time_column(layout.header, spec, file);
    if (coordinates.any()) {
        require_own_coordinates(spec, file);
    }
    const auto table =
        std::make_shared<const Table>(Table{file, std::move(layout), coordinates, time});
    const auto find_steps = [&](bool hasty) {
        std::vector<Step> steps = time                ? steps_by_time(input, *table, *time, hasty)
                                  : coordinates.any() ? steps_by_restart(input, *table, hasty)
                                                      : steps_by_gap(input, *table, spec);
        if (time && coordinates.any() && !steps.empty()) {
            steps = with_repeats_apart(input, *table, std::move(steps));
        }
        require_equal_steps(steps, file);
        return steps;
    };
    // In a large file each row is checked only when it is loaded, or if something is amiss.
    std::vector<Step> steps;
    try {
        steps = find_steps(input.size() > worth_haste);
    } catch (const InputError&) {
        if (input.size() > worth_haste) {
            find_steps(false);
        }
        throw;
    }
    std::vector<Frame> frames;
    frames.reserve(steps.size());
    for (Step& step : steps) {
        if (time && names_a_qualified_time(table->layout.header[*time])) {
            step.time = incidental_time(step.time, spec);
        }
        frames.push_back({step.time, [table, runs = std::move(step.runs), &request] {
                              return load(*table, runs, request);
                          }});
    }
    return frames;
}

} // namespace

Format table_format() {
    const auto is_text = [](std::string_view start) { return start.find('\0') == start.npos; };
    return {"text table", is_text, open, guess_table};
}

} // namespace phasecheck::readers
