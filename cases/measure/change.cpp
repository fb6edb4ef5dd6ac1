#include "measure/change.hpp"

#include "measure/axes.hpp"
#include "measure/line.hpp"
#include "measure/snapshot_sweep.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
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
        cells.emplace_back(left,
                           x == old[left] ? 0 : (x - old[left]) / (old[left + 1] - old[left]));
    }
    const auto move = [&](std::vector<double>& field, Rounding& rounding) {
        std::vector<double> moved(field.size() / old.size() * nodes.size());
        double* into = moved.data();
        double error = 0;
        for (std::size_t first = 0; first < field.size(); first += old.size() * stride) {
            for (const auto& [left, t] : cells) {
                const double* const at = &field[first + left * stride];
                if (t == 0 && stride == 1) { // as on a line that follows its front
                    *into++ = *at;
                    continue;
                }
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

} // namespace

FieldChange change_between(Snapshot before, Snapshot after, double sound_speed) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (before.grid.axes[axis] != after.grid.axes[axis]) {
            const Axis nodes = extended(after.grid.axes[axis], before.grid.axes[axis]);
            resample(before, axis, nodes);
            resample(after, axis, nodes);
        }
    }
    const SweepQuestions questions = {
        .density = {.rounding = after.density_rounding},
        .comparison = {&before, before.density_rounding, sound_speed}};
    return sweep_snapshot(after, questions).change.value_or(FieldChange());
}

template <class Real> void ChangeSums<Real>::Part::add(const RowChange& more) {
    change = {change.size + more.size,
              change.mass + more.mass,
              change.kicks + more.kicks,
              std::max(change.step, more.step),
              std::max(change.share, more.share),
              std::max(change.kick, more.kick)};
}

template <class Real> void ChangeSums<Real>::Part::add(const std::array<double, 4>& more_overlaps) {
    std::ranges::transform(overlaps, more_overlaps, overlaps.begin(), std::plus());
}

template <class Real>
ChangeSums<Real>::Walker::Walker(ChangeSums& sums)
    : sums_(sums), grid_(sums.after_.grid()), velocity_(sums.before_, sums.components_),
      density_(sums.before_, sums.density_, sums.sweep_, 3) {}

template <class Real> void ChangeSums<Real>::Walker::weigh(const RowRange& rows) {
    const std::size_t length = grid_.count(0);
    while (areas_.size() < rows.rows()) {
        areas_.push_back(0);
        sizes_.resize(sizes_.size() + length);
        inner_.resize(sizes_.size(), 1);
        inner_.back() = inner_[inner_.size() - length] = 0;
    }
    std::size_t row = 0;
    for_each_row(rows, [&](std::size_t j, std::size_t k) {
        if (const double area = sums_.widths_[1][j] * sums_.widths_[2][k];
            std::exchange(areas_[row], area) != area) {
            std::ranges::transform(sums_.widths_[0], &sizes_[row * length],
                                   [&](double width) { return static_cast<Real>(width * area); });
        }
        ++row;
    });
}

/// A shift by δ makes Δρ = −δ ∂ρ/∂x, so the product of the two has one sign throughout. Each
/// snapshot counts apart: as a standing wave passes zero, their slopes cancel.
template <class Real>
std::array<double, 4> ChangeSums<Real>::Walker::overlaps(std::size_t first, std::size_t end,
                                                         std::size_t k, FieldRows<Real>& after,
                                                         const Lookahead& lookahead) {
    const auto row = [&](std::size_t j, std::size_t plane) {
        return RowPair<Real>{density_(j, plane), after(j, plane)};
    };
    const RowPair<Real> own = row(first, k);
    const std::span inner = std::span(inner_).first((end - first) * grid_.count(0));
    const bool within_y = first > 0 && end < grid_.count(1);
    const bool within_z = k > 0 && k + 1 < grid_.count(2);
    return ScreenLoops<Real>::widest().overlaps(
        own,
        {within_y ? row(first - 1, k) : own, within_y ? row(first + 1, k) : own,
         within_z ? row(first, k - 1) : own, within_z ? row(first, k + 1) : own},
        inner, lookahead.take(own.after, inner.size_bytes() * 2));
}

template <class Real>
void ChangeSums<Real>::Walker::add(std::size_t part, const RowRange& rows,
                                   std::span<const Real* const> values, FieldRows<Real>& density,
                                   const Lookahead& lookahead) {
    const std::vector<const Real*>& earlier = velocity_.read(rows);
    const std::vector<std::size_t>& components = sums_.components_;
    std::array<RowPair<Real>, 3> velocity = {};
    std::ranges::transform(components, velocity.begin(), [&](std::size_t field) {
        return RowPair<Real>{earlier[field], values[field]};
    });
    weigh(rows);
    const std::span sizes = std::span(sizes_).first(rows.rows() * grid_.count(0));
    Part own = sums_.parts_[part];
    own.add(ScreenLoops<Real>::widest().change(
        {density_(rows.begin[1], rows.begin[2]), values[sums_.density_]},
        std::span(velocity).first(components.size()), sizes, sums_.scales_,
        lookahead.take(values[sums_.density_], sizes.size_bytes() * 2)));
    // The rows at the edges of a batch go alone, since their neighbours do not follow them.
    const RowRange batch = sums_.sweep_.batch(sums_.sweep_.batch_at(rows.begin[1], rows.begin[2]));
    for (std::size_t k = rows.begin[2]; k < rows.end[2]; ++k) {
        for (std::size_t j = rows.begin[1]; j < rows.end[1];) {
            const bool is_edge = j == batch.begin[1] || j + 1 == batch.end[1];
            const std::size_t end = is_edge ? j + 1 : std::min(rows.end[1], batch.end[1] - 1);
            own.add(overlaps(std::exchange(j, end), end, k, density, lookahead));
        }
    }
    sums_.parts_[part] = own;
}

template <class Real>
ChangeSums<Real>::ChangeSums(const SweptSnapshot& before, const SweptSnapshot& after,
                             const EarlierSnapshot& how, const DensityField& density,
                             const Sweep& sweep)
    : before_(before), after_(after), sweep_(sweep), density_(density.number),
      sound_speed_(how.sound_speed), scales_{density.shift, density.least,
                                             how.earlier.of(0) + density.rounding.of(0),
                                             before.snapshot().velocity_rounding.relative +
                                                 after.snapshot().velocity_rounding.relative},
      relative_blur_(how.earlier.relative + density.rounding.relative),
      widths_(cell_widths(after.grid())), parts_(sweep.parts()) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const std::size_t field = velocity_field(axis); std::isfinite(sound_speed_) &&
                                                            has_field(before.snapshot(), field) &&
                                                            has_field(after.snapshot(), field)) {
            components_.push_back(field);
        }
        const double first = widths_[axis][0];
        first_cell_ *= first;
        for (double& width : widths_[axis]) {
            // Even cells are equal, however their nodes' places were rounded.
            width = std::abs(width / first - 1) < 1e-12 ? 1 : width / first;
        }
    }
}

template <class Real> FieldChange ChangeSums<Real>::result() const {
    before_.require_intact();
    Part all;
    for (const Part& part : parts_) {
        all.add(part.change);
        all.add(part.overlaps);
    }
    const RowChange& sums = all.change;
    const double blur =
        before_.snapshot().velocity_rounding.of(0) + after_.snapshot().velocity_rounding.of(0);
    FieldChange change = {
        .size = first_cell_ * (sums.size + sums.kicks / sound_speed_),
        .mass = first_cell_ * sums.mass,
        .peak = std::max({0.0, sums.share - relative_blur_, (sums.kick - blur) / sound_speed_}),
        .density_peak = sums.step};
    for (std::size_t axis = 0; axis < 3 && all.overlaps[3] > 0; ++axis) {
        change.shift[after_.order()[axis]] =
            first_cell_ * sums.size * all.overlaps[axis] / all.overlaps[3];
    }
    return change;
}

template class ChangeSums<float>;
template class ChangeSums<double>;

} // namespace phasecheck
