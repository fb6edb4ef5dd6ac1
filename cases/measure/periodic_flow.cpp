#include "measure/periodic_flow.hpp"

#include "measure/axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// The largest difference between a value in the first plane across an axis and that in another,
/// as a fraction of the field's range; the largest over the fields.
double distance_from_first_plane(const Snapshot& snapshot, std::size_t axis, std::size_t plane) {
    const std::size_t offset = plane * stride_of(snapshot.grid, axis);
    const auto of = [&](const std::vector<double>& field, double least_range) {
        double largest = 0;
        if (!field.empty()) {
            for_each_node(snapshot.grid, axis, [&](std::size_t node, std::size_t place) {
                largest = place == 0
                              ? std::max(largest, std::abs(field[node + offset] - field[node]))
                              : largest;
            });
            const auto range = std::ranges::minmax(field);
            largest /= std::max(range.max - range.min, least_range);
        }
        return largest;
    };
    double fastest = 1e-300;
    for (const std::vector<double>& component : snapshot.velocity) {
        for (const double value : component) {
            fastest = std::max(fastest, std::abs(value));
        }
    }
    double distance = of(snapshot.density, 1e-2 * snapshot.density[0]);
    for (const std::vector<double>& component : snapshot.velocity) {
        distance = std::max(distance, of(component, fastest));
    }
    return distance;
}

bool is_even(const std::vector<double>& x, double spacing) {
    for (std::size_t i = 0; i < x.size(); ++i) {
        if (std::abs(x[i] - x[0] - spacing * static_cast<double>(i)) > 0.01 * spacing) {
            return false;
        }
    }
    return true;
}

std::vector<double> cropped(const std::vector<double>& field, const Grid& grid,
                            const PeriodicBox& box) {
    std::vector<double> kept;
    kept.reserve(field.empty() ? 0 : box.size());
    for (std::size_t k = 0; !field.empty() && k < box.counts[2]; ++k) {
        for (std::size_t j = 0; j < box.counts[1]; ++j) {
            const double* row = &field[grid.index(0, j, k)];
            kept.insert(kept.end(), row, row + box.counts[0]);
        }
    }
    return kept;
}

} // namespace

std::variant<PeriodicFlow, Unsuitable> periodic_flow(const Snapshot& snapshot, bool may_repeat) {
    const Grid& grid = snapshot.grid;
    PeriodicFlow flow = {snapshot.time};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        const std::size_t last = x.size() - 1;
        if (x.size() < 8) {
            if (last > 0 && distance_from_first_plane(snapshot, axis, (last + 1) / 2) > 1e-4) {
                return Unsuitable{fmt::format(
                    "the fields vary along {}, which has only {} nodes; eight are needed",
                    "xyz"[axis], x.size())};
            }
            continue;
        }
        const double spacing = (x.back() - x.front()) / static_cast<double>(last);
        if (!is_even(x, spacing)) {
            return Unsuitable{
                fmt::format("this case needs nodes that are evenly spaced along {}", "xyz"[axis])};
        }
        const bool repeats = may_repeat && distance_from_first_plane(snapshot, axis, last) <
                                               1e-3 * distance_from_first_plane(snapshot, axis, 1);
        flow.axes.push_back(axis);
        flow.box.counts.at(axis) = repeats ? last : x.size();
        flow.box.spacings.at(axis) = spacing;
    }
    flow.density = cropped(snapshot.density, grid, flow.box);
    std::vector<std::size_t> written;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!snapshot.velocity.at(axis).empty()) {
            written.push_back(axis);
        }
    }
    // A user who names as many components as the grid has axes means those along them.
    const bool in_order = written.size() == flow.axes.size();
    for (std::size_t i = 0; i < written.size(); ++i) {
        flow.velocity.at(in_order ? flow.axes[i] : written[i]) =
            cropped(snapshot.velocity.at(written[i]), grid, flow.box);
    }
    for (const std::size_t axis : flow.axes) {
        if (flow.velocity.at(axis).empty()) {
            return Unsuitable{fmt::format(
                "this case needs the velocity along {}, and the output has none", "xyz"[axis])};
        }
    }
    flow.density_rounding = snapshot.density_rounding;
    flow.velocity_rounding = snapshot.velocity_rounding;
    flow.time_error = snapshot.time_rounding.of(snapshot.time);
    return flow;
}

} // namespace phasecheck
