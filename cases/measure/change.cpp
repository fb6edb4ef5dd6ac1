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
    std::vector<std::pair<std::size_t, double>> cells; // the left node, and the share t
    cells.reserve(nodes.size());
    for (std::size_t left = 0; const double node : nodes) {
        const double x = std::clamp(node, old.front(), old.back());
        while (left < last && old[left + 1] <= x) {
            ++left;
        }
        cells.emplace_back(left, left == last ? 0 : (x - old[left]) / (old[left + 1] - old[left]));
    }
    const auto move = [&](std::vector<double>& field, Rounding& rounding) {
        std::vector<double> moved(field.size() / old.size() * nodes.size());
        double* into = moved.data();
        double error = 0;
        for (std::size_t first = 0; first < field.size(); first += old.size() * stride) {
            for (const auto& [left, t] : cells) {
                const double* const at = &field[first + left * stride];
                const double* const next = left == last ? at : at + stride;
                const double* const previous = left == 0 ? at : at - stride;
                const double weight = left == 0 ? 0 : t * (1 - t) / 2;
                for (std::size_t i = 0; i < stride; ++i) {
                    *into++ = at[i] + t * (next[i] - at[i]);
                    error = std::max(error, weight * std::abs(previous[i] - 2 * at[i] + next[i]));
                }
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

FieldChange change_on_one_grid(const Snapshot& before, const Snapshot& after, double sound_speed) {
    KeptSnapshot kept;
    kept.keep(before);
    const Sweep sweep(after.grid, kept.lies_in_rows());
    ChangeSums sums(kept, before.density_rounding, after, {.rounding = after.density_rounding},
                    sweep);
    sweep.run({sums.gauge()});
    return sums.result(sound_speed);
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

void ChangeSums::Part::add(const RowChange& row, double area) {
    change = {change.size + area * row.size,     change.mass + area * row.mass,
              change.kicks + area * row.kicks,   std::max(change.step, row.step),
              std::max(change.share, row.share), std::max(change.kick, row.kick)};
}

void ChangeSums::Part::add(const std::array<double, 4>& more_overlaps) {
    std::ranges::transform(overlaps, more_overlaps, overlaps.begin(), std::plus());
}

/// One thread's work.
class ChangeSums::Walker {
public:
    explicit Walker(ChangeSums& sums)
        : sums_(sums), grid_(sums.after_.grid), reader_(sums.before_),
          before_({sums.before_, sums.density_}, sums.sweep_, 3),
          after_({grid_, numbered_field(sums.after_, sums.density_)}, sums.sweep_, 0) {
        for (std::size_t field = 1; field < 4; ++field) {
            if (sums.before_.has(field) && !numbered_field(sums.after_, field).empty()) {
                components_.push_back(field);
            }
        }
    }

    void add(std::size_t part, const RowRange& rows) {
        const std::size_t length = grid_.count(0);
        const std::size_t nodes = rows.rows() * length;
        double* const room = aligned_room(earlier_, components_.size() * nodes);
        std::array<double*, 4> earlier = {};
        for (std::size_t c = 0; c < components_.size(); ++c) {
            earlier[components_[c]] = room + c * nodes;
        }
        reader_.read(rows, earlier);
        Part own = sums_.parts_[part];
        std::size_t done = 0;
        for_each_row(rows, [&](std::size_t j, std::size_t k) {
            std::array<RowPair, 3> velocity = {};
            for (std::size_t c = 0; c < components_.size(); ++c) {
                velocity[c] = {earlier[components_[c]] + done,
                               &sums_.after_.velocity[components_[c] - 1][grid_.index(0, j, k)]};
            }
            done += length;
            const RowPair density = row(j, k);
            own.add(change_in_row(density, std::span(velocity).first(components_.size()),
                                  sums_.widths_[0], sums_.scales_),
                    sums_.widths_[1][j] * sums_.widths_[2][k]);
            // A shift by δ makes Δρ = −δ ∂ρ/∂x, so the product of the two has one sign throughout.
            // Each snapshot counts apart: as a standing wave passes zero, their slopes cancel.
            const bool within_y = j > 0 && j + 1 < grid_.count(1);
            const bool within_z = k > 0 && k + 1 < grid_.count(2);
            own.add(overlaps_in_row(
                density,
                {within_y ? row(j - 1, k) : density, within_y ? row(j + 1, k) : density,
                 within_z ? row(j, k - 1) : density, within_z ? row(j, k + 1) : density},
                length));
        });
        sums_.parts_[part] = own;
    }

private:
    RowPair row(std::size_t j, std::size_t k) { return {before_(j, k), after_(j, k)}; }

    ChangeSums& sums_;
    const Grid& grid_;
    KeptSnapshot::Reader reader_;
    FieldRows before_;
    FieldRows after_;
    std::vector<std::size_t> components_; ///< the numbers of those that both snapshots have
    std::vector<double> earlier_;
};

ChangeSums::ChangeSums(const KeptSnapshot& before, const Rounding& earlier, const Snapshot& after,
                       const DensityField& density, const Sweep& sweep)
    : before_(before), after_(after), density_(density.number),
      sweep_(sweep), scales_{density.shift, density.least, earlier.of(0) + density.rounding.of(0),
                             before.frame().velocity_rounding.relative +
                                 after.velocity_rounding.relative},
      relative_blur_(earlier.relative + density.rounding.relative),
      widths_(cell_widths(after.grid)), parts_(sweep.parts()) {}

Sweep::Gauge ChangeSums::gauge() {
    return [this]() -> Sweep::Visitor {
        return [walker = std::make_shared<Walker>(*this)](std::size_t part, const RowRange& rows) {
            walker->add(part, rows);
        };
    };
}

FieldChange ChangeSums::result(double sound_speed) const {
    before_.require_intact();
    Part all;
    for (const Part& part : parts_) {
        all.add(part.change, 1);
        all.add(part.overlaps);
    }
    const RowChange& sums = all.change;
    const double blur = before_.frame().velocity_rounding.of(0) + after_.velocity_rounding.of(0);
    FieldChange change = {
        .size = sums.size + sums.kicks / sound_speed,
        .mass = sums.mass,
        .peak = std::max({0.0, sums.share - relative_blur_, (sums.kick - blur) / sound_speed}),
        .density_peak = sums.step};
    for (std::size_t axis = 0; axis < 3 && all.overlaps[3] > 0; ++axis) {
        change.shift[axis] = sums.size * all.overlaps[axis] / all.overlaps[3];
    }
    return change;
}

} // namespace phasecheck
