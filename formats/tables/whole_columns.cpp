// Whole columns of a table that is not a solver's output, such as an equation of state.

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/columns.hpp"
#include "tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck {
namespace {

using namespace readers;

TableLayout layout_of(InputFile& input, const std::vector<std::string>& likely_names) {
    if (const std::string_view format = format_of(input).name; format != table_format().name) {
        reject_at(input.path(), fmt::format("this is {}, not a text table", format));
    }
    return detect_layout(input, 0, likely_names);
}

std::vector<std::vector<double>> read_all_rows(InputFile& input, const TableLayout& layout,
                                               std::vector<Array> arrays) {
    TableRows rows(input, layout);
    for (std::size_t count = 1; rows.next(); ++count) {
        if (count > limits::points) {
            input.reject(fmt::format("more rows than the limit of {}", limits::points));
        }
        for (Array& array : arrays) {
            rows.append(array.number - 1, array);
        }
    }
    rows.require_plain_marks();
    std::vector<std::vector<double>> values;
    values.reserve(arrays.size());
    for (Array& array : arrays) {
        values.push_back(std::move(array.values));
    }
    return values;
}

/// `p(Pa)` and `p*` are both `p`.
std::string without_unit(const std::string& name) {
    return bare_name(name.substr(0, name.find_first_of("([*/", 1)));
}

} // namespace

std::vector<std::vector<double>> read_columns(const std::filesystem::path& file,
                                              const std::vector<std::string>& columns) {
    InputFile input(file);
    const TableLayout layout = layout_of(input, columns);
    const std::vector<std::string> names = column_names(layout.header, layout.columns, {}, file);
    std::vector<Array> arrays;
    arrays.reserve(columns.size());
    for (const std::string& column : columns) {
        arrays.push_back({column, find_column(names, column, file) + 1});
    }
    return read_all_rows(input, layout, std::move(arrays));
}

std::vector<std::vector<double>>
read_named_columns(const std::filesystem::path& file,
                   const std::vector<std::vector<std::string>>& names) {
    std::vector<std::string> all;
    for (const std::vector<std::string>& own : names) {
        all.insert(all.end(), own.begin(), own.end());
    }
    InputFile input(file);
    const TableLayout layout = layout_of(input, all);
    std::vector<std::string> header(layout.header.size());
    std::ranges::transform(layout.header, header.begin(), without_unit);
    std::vector<Array> arrays;
    for (const std::vector<std::string>& own : names) {
        const auto found = find_any(header, {own.begin(), own.end()});
        arrays.push_back({own.at(0), found ? *found + 1 : 0});
    }
    for (Array& array : arrays) {
        if (array.number > 0) {
            continue;
        }
        array.number = 1;
        while (std::ranges::count(arrays, array.number, &Array::number) > 1) {
            ++array.number;
        }
        if (array.number > layout.columns || (!header.empty() && layout.columns > names.size())) {
            reject_at(file, fmt::format("none of the table's {} columns is named '{}'",
                                        layout.columns, array.name));
        }
    }
    return read_all_rows(input, layout, std::move(arrays));
}

} // namespace phasecheck
