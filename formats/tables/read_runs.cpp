#include "tables/read_runs.hpp"

#include "phasecheck/base/room.hpp"
#include "phasecheck/base/work.hpp"

#include <atomic>
#include <limits>
#include <map>
#include <mutex>

namespace phasecheck::readers {
namespace {

/// What some rows show of how the table was written.
struct TableStyle {
    std::vector<Precision> precisions;
    DecimalMarks marks = {};

    void continue_with(const TableStyle& later) {
        for (std::size_t column = 0; column < precisions.size(); ++column) {
            precisions[column].continue_with(later.precisions[column]);
        }
        marks.continue_with(later.marks);
    }
};

/// Coordinates that are known beforehand, and so are compared in place of being kept.
struct ExpectedPoints {
    const NestedRows* nested = nullptr;
    PointColumns columns = {};
};

/// False if a row is not at its expected point. The columns then hold nothing of use.
bool read_expecting(const std::string& file, const TableLayout& layout,
                    const std::vector<Run>& runs, const std::vector<char>& wanted,
                    const std::vector<char>& may_be_empty, std::vector<Array>& columns,
                    const ExpectedPoints& expected) {
    std::vector<std::size_t> starts = {0};
    for (const Run& run : runs) {
        starts.push_back(starts.back() + run.rows);
    }
    std::vector<std::size_t> places;
    for (std::size_t column = 0; column < wanted.size(); ++column) {
        if (wanted[column] != 0) {
            places.push_back(column);
            make_room(columns[column].values, starts.back());
        }
    }
    std::vector<char> parsed = wanted;
    for (const std::optional<std::size_t>& column : expected.columns) {
        if (column) {
            parsed[*column] = 1;
        }
    }
    std::atomic<bool> as_expected = true;
    const InputFile first(file);
    const auto read = [&](std::size_t first_run, std::size_t end_run, TableStyle& style) {
        InputFile input = first.again();
        TableRows rows(input, layout, true);
        std::vector<Number> numbers(wanted.size());
        std::vector<std::pair<std::size_t, NestedCoordinates>> points;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (const std::optional<std::size_t>& column = expected.columns[axis]) {
                points.emplace_back(*column,
                                    NestedCoordinates(*expected.nested, axis, starts[first_run]));
            }
        }
        for (std::size_t run = first_run; run < end_run && as_expected; ++run) {
            rows.seek(runs[run].start);
            for (std::size_t row = starts[run]; row < starts[run + 1]; ++row) {
                rows.next_known();
                const bool is_plain = rows.plain_numbers(parsed, numbers);
                for (auto& point : points) {
                    const std::size_t column = point.first;
                    const double x = is_plain ? numbers[column].value
                                              : rows.value(column, style.precisions[column]);
                    if (x != point.second.next()) {
                        as_expected = false;
                        return;
                    }
                }
                for (const std::size_t column : places) {
                    double& value = columns[column].values[row];
                    if (is_plain) {
                        value = numbers[column].value;
                        style.precisions[column].add(numbers[column]);
                    } else if (may_be_empty[column] != 0 && rows.is_empty(column)) {
                        value = std::numeric_limits<double>::quiet_NaN();
                    } else {
                        value = rows.value(column, style.precisions[column]);
                    }
                }
            }
        }
        style.marks.continue_with(rows.marks());
    };
    // The last run comes after all others, which tell whether its last number is cut short.
    std::map<std::size_t, TableStyle> styles;
    std::mutex mutex;
    TableStyle all = {std::vector<Precision>(wanted.size())};
    if (runs.size() > 1) {
        const std::size_t fewest = runs.size() * (most_rows_in_a_run / 2) / starts.back();
        for_each_share(runs.size() - 1, fewest, [&](std::size_t first_run, std::size_t end_run) {
            TableStyle own = all;
            read(first_run, end_run, own);
            const std::scoped_lock lock(mutex);
            styles.emplace(first_run, std::move(own));
        });
    }
    for (const auto& share : styles) {
        all.continue_with(share.second);
    }
    read(runs.size() - 1, runs.size(), all);
    if (!as_expected) {
        return false;
    }
    all.marks.require_plain();
    for (const std::size_t column : places) {
        columns[column].precision = all.precisions[column];
    }
    return true;
}

/// Reads only the coordinates.
std::optional<NestedRows> nested_runs(const std::string& file, const TableLayout& layout,
                                      const std::vector<Run>& runs, const PointColumns& columns) {
    InputFile input(file);
    TableRows rows(input, layout, true);
    NestFinder finder;
    for (const Run& run : runs) {
        rows.seek(run.start);
        for (std::size_t row = 0; row < run.rows; ++row) {
            rows.next_known();
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const std::optional<std::size_t>& column = columns[axis];
                if (column && !finder.add(axis, rows.finite_value(*column))) {
                    return std::nullopt;
                }
            }
        }
    }
    return finder.result();
}

} // namespace

void read_table_runs(const std::string& file, const TableLayout& layout,
                     const std::vector<Run>& runs, const std::vector<char>& wanted,
                     const std::vector<char>& may_be_empty, std::vector<Array>& columns) {
    read_expecting(file, layout, runs, wanted, may_be_empty, columns, {});
}

const NestedRows* read_nested_table(const std::string& file, const TableLayout& layout,
                                    const std::vector<Run>& runs, const PointColumns& coordinates,
                                    const Request& request, std::vector<Array>& columns) {
    std::vector<char> wanted(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) {
        wanted[i] = request.selection.wants(columns[i].name, i + 1) ? 1 : 0;
    }
    std::size_t rows = 0;
    for (const Run& run : runs) {
        rows += run.rows;
    }
    const auto read_at = [&](const NestedRows& points) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (coordinates[axis].has_value() != (points.strides[axis] > 0)) {
                return false;
            }
        }
        return points.grid.size() == rows &&
               read_expecting(file, layout, runs, wanted, std::vector<char>(wanted.size()), columns,
                              {&points, coordinates});
    };
    std::optional<NestedRows>& known = *request.table_points;
    if (!known) {
        known = nested_runs(file, layout, runs, coordinates);
    }
    return known && read_at(*known) ? &*known : nullptr;
}

} // namespace phasecheck::readers
