#include "tables/read_runs.hpp"

#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/snapshot_source.hpp"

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

} // namespace

void read_table_runs(const std::string& file, const TableLayout& layout,
                     const std::vector<Run>& runs, const std::vector<char>& wanted,
                     const std::vector<char>& may_be_empty, std::vector<Array>& columns) {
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
    const InputFile first(file);
    const auto read = [&](std::size_t first_run, std::size_t end_run, TableStyle& style) {
        InputFile input = first.again();
        TableRows rows(input, layout, true);
        std::vector<Number> numbers(wanted.size());
        for (std::size_t run = first_run; run < end_run; ++run) {
            rows.seek(runs[run].start);
            for (std::size_t row = starts[run]; row < starts[run + 1]; ++row) {
                rows.next_known();
                const bool is_plain = rows.plain_numbers(wanted, numbers);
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
    all.marks.require_plain();
    for (const std::size_t column : places) {
        columns[column].precision = all.precisions[column];
    }
}

} // namespace phasecheck::readers
