#include "pieces/columns.hpp"

#include "phasecheck/formats/text.hpp"
#include "pieces/nested_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

CoordinateColumns usual_coordinates(const std::vector<std::string>& names) {
    using Family = std::array<std::string_view, 3>;
    constexpr std::array<Family, 5> families = {{{"x", "y", "z"},
                                                 {"points0", "points1", "points2"},
                                                 {"coordinatex", "coordinatey", "coordinatez"},
                                                 {"ix", "iy", "iz"},
                                                 {"i", "j", "k"}}};
    CoordinateColumns columns;
    for (const Family& family : families) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            columns.along.at(axis) = find_any(names, {family.at(axis)});
        }
        // Alone, `k` is as likely an energy or a wave number.
        if (columns.along[0] || columns.along[1] || (columns.along[2] && family[2] != "k")) {
            return columns;
        }
    }
    return {};
}

} // namespace

std::vector<std::string> column_names(std::vector<std::string> header, std::size_t count,
                                      const OutputSpec& spec, const std::string& place) {
    if (!spec.columns.empty()) {
        if (spec.columns.size() != count) {
            reject_at(place, fmt::format("'columns' has {} names, but the table has {} columns",
                                         spec.columns.size(), count));
        }
        return spec.columns;
    }
    header.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (header[i].empty()) {
            header[i] = std::to_string(i + 1);
        }
    }
    return header;
}

bool CoordinateColumns::includes(std::size_t column) const {
    return std::find(along.begin(), along.end(), column) != along.end();
}

std::array<std::vector<double>, 3>
CoordinateColumns::values(const std::vector<Array>& columns) const {
    std::array<std::vector<double>, 3> result;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const auto& column = along.at(axis)) {
            result.at(axis) = columns[*column].values;
        }
    }
    return result;
}

Piece CoordinateColumns::piece_of(std::vector<Array> columns, const std::string& place) const {
    load_values(columns);
    std::array<std::span<const double>, 3> coordinates;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const auto& column = along.at(axis)) {
            coordinates.at(axis) = columns[*column].values;
        }
    }
    if (std::optional<NestedRows> nested = nested_rows(coordinates)) {
        return nested->piece_of(std::move(columns), place);
    }
    const std::array<std::vector<double>, 3> copies = values(columns);
    return piece_from_rows(copies, std::move(columns), place);
}

CoordinateColumns coordinate_columns(const std::vector<std::string>& names, const OutputSpec& spec,
                                     const std::string& place) {
    CoordinateColumns usual = usual_coordinates(names);
    CoordinateColumns stated;
    bool all_usual = true;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (spec.coordinates.at(axis).empty()) {
            continue;
        }
        const std::size_t column = find_column(names, spec.coordinates.at(axis), place);
        if (stated.includes(column)) {
            reject_at(place, fmt::format("the column '{}' is given for two coordinates",
                                         excerpt(names[column])));
        }
        stated.along.at(axis) = column;
        all_usual = all_usual && usual.includes(column);
        // x = "Points:1" turns the grid, and so must turn the vectors with it.
        for (std::size_t other = 0; other < 3; ++other) {
            if (other != axis && usual.along.at(other) == column) {
                std::swap(usual.along.at(other), usual.along.at(axis));
                std::swap(usual.vector_order.at(other), usual.vector_order.at(axis));
            }
        }
    }
    return all_usual ? usual : stated;
}

std::optional<std::size_t> time_column(const std::vector<std::string>& names,
                                       const OutputSpec& spec, const std::string& place) {
    if (!spec.time.empty()) {
        return find_column(names, spec.time, place);
    }
    if (spec.time_from == TimeFrom::name || spec.time_from == TimeFrom::order) {
        return std::nullopt;
    }
    std::optional<std::size_t> time = find_any(names, {"time", "timevalue"});
    // Anywhere but in the first column, a capital T is a temperature.
    if (const auto t = find_any(names, {"t"}); !time && t && (*t == 0 || names[*t][0] == 't')) {
        time = t;
    }
    const auto step = std::ranges::find_if(names, names_a_step);
    const auto qualified = std::ranges::find_if(names, names_a_qualified_time);
    if (!time && qualified != names.end() && (step == names.end() || spec.time_scale == 1)) {
        time = qualified - names.begin();
    }
    if (step == names.end()) {
        return time;
    }
    if (time && spec.time_scale != 1) {
        reject_at(place, fmt::format("time_scale could apply to '{}' or to '{}'; set 'time' to one",
                                     excerpt(names[*time]), excerpt(*step)));
    }
    return time.value_or(step - names.begin());
}

} // namespace phasecheck::readers
