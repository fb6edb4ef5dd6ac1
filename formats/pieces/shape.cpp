#include "pieces/shape.hpp"

#include "phasecheck/formats/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace phasecheck::readers {
namespace {

constexpr std::size_t shortest_profile = 16;

bool repeats_after(const std::vector<double>& values, std::size_t period, double slack) {
    for (std::size_t i = period; i < values.size(); ++i) {
        if (!(std::abs(values[i] - values[i % period]) <= slack)) {
            return false;
        }
    }
    return true;
}

/// A sharp step also comes in groups of equal values, so there must be several levels.
bool comes_in_groups(const std::vector<double>& values, std::size_t group, double slack) {
    std::size_t steps = 0;
    for (std::size_t i = 1; i < values.size(); ++i) {
        if (!(std::abs(values[i] - values[i - 1]) <= slack)) {
            if (i % group != 0) {
                return false;
            }
            ++steps;
        }
    }
    return steps >= 8;
}

} // namespace

std::size_t StoredOrder::count(char letter) const {
    const std::size_t index = letters.find(letter);
    return index == std::string::npos ? 1 : shape[index];
}

std::size_t StoredOrder::size() const {
    return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
}

StoredOrder stored_order(const OutputSpec& spec, const std::string& place) {
    checked_size(spec.shape, place);
    StoredOrder order = {{}, spec.axes.empty() ? "zyx" : spec.axes};
    for (const char letter : order.letters) {
        const std::size_t axis = std::string_view("xyz").find(letter);
        order.shape.push_back(axis < spec.shape.size() ? spec.shape[axis] : 1);
    }
    if (order.size() != checked_size(spec.shape, place) ||
        order.letters.find('t', 1) != std::string::npos) {
        reject_at(place,
                  fmt::format("axes = \"{}\" does not fit [{}], the points along x, y and z; it "
                              "must name each of these axes, the fastest last, and any 't' first",
                              spec.axes, fmt::join(spec.shape, ", ")));
    }
    return order;
}

StoredOrder fitted_order(StoredOrder order, std::uint64_t values, const OutputSpec& spec,
                         const std::string& found, const std::string& place) {
    const bool stacked = order.letters.starts_with('t');
    const std::size_t component = order.letters.find('c');
    const bool open_components = component != std::string::npos && order.shape[component] == 1;
    if (open_components && stacked) {
        if (spec.columns.empty()) {
            reject_at(place, "with both 't' and 'c' in 'axes', 'columns' must name the components");
        }
        order.shape[component] = spec.columns.size();
    }
    const std::size_t size = order.size();
    const std::uint64_t copies = values % size == 0 ? values / size : 0;
    if (copies == 0 || (copies > 1 && !stacked && !open_components)) {
        reject_at(
            place,
            fmt::format(
                "shape = [{}] needs {} values, but {}{}", fmt::join(spec.shape, ", "), size, found,
                copies == 0
                    ? "; the shape is wrong, or the file is truncated"
                    : fmt::format(". If it holds {} times or components, put 't' or 'c' in 'axes'",
                                  copies)));
    }
    if (copies > 1) {
        order.shape[stacked ? 0 : component] = copies;
    }
    require_snapshot_limit(order.count('t'), place);
    if (order.count('c') > limits::arrays || order.size() / order.count('t') > limits::values) {
        reject_at(place, fmt::format("a snapshot is past the limit of {} components or {} values",
                                     limits::arrays, limits::values));
    }
    return order;
}

Piece shaped_piece(std::vector<Array> columns, std::size_t rows, const OutputSpec& spec,
                   const std::string& place) {
    const StoredOrder order = stored_order(spec, place);
    if (rows != order.size()) {
        reject_at(place, fmt::format("shape = [{}] needs {} rows, but the snapshot has {}",
                                     fmt::join(spec.shape, ", "), order.size(), rows));
    }
    for (Array& column : columns) {
        if (!column.values.empty()) {
            lay_out(column, order.shape, order.letters);
        }
    }
    return {place, stated_grid({order.count('x'), order.count('y'), order.count('z')}, spec, place),
            std::move(columns)};
}

std::optional<Rows> repeated_rows(const std::vector<double>& values) {
    const std::size_t size = values.size();
    if (size < 2 * shortest_profile) {
        return std::nullopt;
    }
    const auto [least, most] = std::ranges::minmax(values);
    const double slack = 1e-4 * (most - least);
    for (std::size_t length = shortest_profile; slack > 0 && length <= size / 2; ++length) {
        if (size % length == 0 && repeats_after(values, length, slack)) {
            return Rows{{length, size / length}, ""};
        }
        if (size % length == 0 && comes_in_groups(values, size / length, slack)) {
            return Rows{{length, size / length}, "xy"};
        }
    }
    return std::nullopt;
}

} // namespace phasecheck::readers
