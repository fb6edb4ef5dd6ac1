#include "measure/change.hpp"

#include "measure/axes.hpp"
#include "measure/line.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace phasecheck {
namespace {

using Axis = std::vector<double>;

/// The nodes of `axis`, with those of `other` that lie beyond its ends.
Axis extended(const Axis& axis, const Axis& other) {
    if (axis.size() < 2) {
        return axis;
    }
    const double below = axis.front() - (axis[1] - axis.front()) / 2;
    const double above = axis.back() + (axis.back() - axis[axis.size() - 2]) / 2;
    Axis nodes(other.begin(), std::ranges::lower_bound(other, below));
    nodes.insert(nodes.end(), axis.begin(), axis.end());
    nodes.insert(nodes.end(), std::ranges::upper_bound(other, above), other.end());
    return nodes;
}

/// Interpolates the fields linearly onto other nodes along one axis. The error, t(1 − t)/2 of a
/// second difference at the share t of a cell, is added to their rounding.
void resample(Snapshot& snapshot, std::size_t axis, const Axis& nodes) {
    const Axis& old = snapshot.grid.axes.at(axis);
    if (old == nodes) {
        return;
    }
    const std::size_t stride = stride_of(snapshot.grid, axis);
    const std::size_t last = old.size() - 1;
    const auto move = [&](std::vector<double>& field, Rounding& rounding) {
        std::vector<double> moved(field.size() / old.size() * nodes.size());
        double error = 0;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const double x = std::clamp(nodes[i], old.front(), old.back());
            const auto left =
                static_cast<std::size_t>(std::ranges::upper_bound(old, x) - old.begin()) - 1;
            const std::size_t right = std::min(left + 1, last);
            const double t = right == left ? 0 : (x - old[left]) / (old[right] - old[left]);
            for (std::size_t row = 0; row < field.size() / old.size(); ++row) {
                const auto at = [&](std::size_t place) {
                    return field[(row / stride * old.size() + place) * stride + row % stride];
                };
                moved[(row / stride * nodes.size() + i) * stride + row % stride] =
                    std::lerp(at(left), at(right), t);
                const double bend = left == 0 ? 0 : at(left - 1) - 2 * at(left) + at(right);
                error = std::max(error, t * (1 - t) * std::abs(bend) / 2);
            }
        }
        field = std::move(moved);
        rounding.absolute += error;
    };
    move(snapshot.density, snapshot.density_rounding);
    for (std::vector<double>& component : snapshot.velocity) {
        move(component, snapshot.velocity_rounding);
    }
    snapshot.grid.axes.at(axis) = nodes;
}

/// Calls `visit(node, place along each axis, volume of the node's cell)` for every node.
template <class Visit> void for_each_cell(const Grid& grid, Visit visit) {
    const std::array<Axis, 3> widths = {cell_widths(grid.axes[0]), cell_widths(grid.axes[1]),
                                        cell_widths(grid.axes[2])};
    std::size_t node = 0;
    for (std::size_t k = 0; k < widths[2].size(); ++k) {
        for (std::size_t j = 0; j < widths[1].size(); ++j) {
            for (std::size_t i = 0; i < widths[0].size(); ++i) {
                visit(node++, std::array{i, j, k}, widths[0][i] * widths[1][j] * widths[2][k]);
            }
        }
    }
}

FieldChange change_on_one_grid(const Snapshot& before, const Snapshot& after, double sound_speed) {
    const Grid& grid = after.grid;
    const std::array<std::size_t, 3> counts = {grid.count(0), grid.count(1), grid.count(2)};
    const std::array<std::size_t, 3> strides = {1, stride_of(grid, 1), stride_of(grid, 2)};
    FieldChange change;
    double density_size = 0;
    double overlap_size = 0;
    for_each_cell(grid, [&](std::size_t node, const auto& place, double volume) {
        const double density = std::max(before.density[node], after.density[node]);
        const double step = after.density[node] - before.density[node];
        const double rounding =
            before.density_rounding.of(density) + after.density_rounding.of(density);
        density_size += std::abs(step) * volume;
        change.mass += step * volume;
        change.density_peak = std::max(change.density_peak, std::abs(step));
        change.peak = std::max(change.peak, (std::abs(step) - rounding) / density);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            // A shift by δ makes Δρ = −δ ∂ρ/∂x, so the product of the two has one sign throughout.
            if (place[axis] > 0 && place[axis] + 1 < counts[axis]) {
                // Each snapshot counts apart: as a standing wave passes zero, their slopes cancel.
                for (const std::vector<double>* rho : {&before.density, &after.density}) {
                    const double overlap =
                        step * ((*rho)[node - strides[axis]] - (*rho)[node + strides[axis]]);
                    change.shift[axis] += overlap;
                    overlap_size += std::abs(overlap);
                }
            }
            if (!before.velocity[axis].empty() && !after.velocity[axis].empty()) {
                const double velocity = after.velocity[axis][node];
                const double kick = std::abs(velocity - before.velocity[axis][node]);
                const double blur =
                    before.velocity_rounding.of(velocity) + after.velocity_rounding.of(velocity);
                change.size += density * kick / sound_speed * volume;
                change.peak = std::max(change.peak, (kick - blur) / sound_speed);
            }
        }
    });
    change.size += density_size;
    for (double& shift : change.shift) {
        shift = overlap_size > 0 ? density_size * shift / overlap_size : 0;
    }
    return change;
}

} // namespace

FieldChange change_between(const Snapshot& before, const Snapshot& after, double sound_speed) {
    if (before.grid.axes == after.grid.axes) {
        return change_on_one_grid(before, after, sound_speed);
    }
    Snapshot from = before;
    Snapshot to = after;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const Axis nodes = extended(after.grid.axes.at(axis), before.grid.axes.at(axis));
        resample(from, axis, nodes);
        resample(to, axis, nodes);
    }
    return change_on_one_grid(from, to, sound_speed);
}

double total_variation(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    double total = 0;
    for_each_cell(grid, [&](std::size_t node, const auto& place, double volume) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Axis& x = grid.axes[axis];
            if (x.size() > 1) {
                const std::size_t i = place[axis];
                const std::size_t stride = stride_of(grid, axis);
                const std::size_t other = i > 0 ? node - stride : node + (x.size() - 1) * stride;
                const double gap = i > 0 ? x[i] - x[i - 1] : x[1] - x[0];
                total += std::abs(snapshot.density[node] - snapshot.density[other]) / gap * volume;
            }
        }
    });
    return total;
}

} // namespace phasecheck
