#include "judging/screen.hpp"

#include "measure/precision.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

constexpr std::size_t fewest_nodes = 8;

std::string place_of(const Snapshot& snapshot, std::size_t node) {
    const Grid& grid = snapshot.grid;
    std::string place = fmt::format("t = {:.6g}", snapshot.time);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (grid.count(axis) > 1) {
            place += fmt::format(", {} = {:.6g}", "xyz"[axis],
                                 grid.axes.at(axis)[node % grid.count(axis)]);
        }
        node /= grid.count(axis);
    }
    return place;
}

void screen_grid(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    for (const std::vector<double>& axis : grid.axes) {
        const auto out_of_order = [](double a, double b) { return !(a < b); };
        if (axis.empty() || !std::isfinite(axis.front() + axis.back()) ||
            std::ranges::adjacent_find(axis, out_of_order) != axis.end()) {
            throw SolverError(
                fmt::format("the coordinates at t = {:.6g} do not ascend", snapshot.time));
        }
    }
    if (std::max({grid.count(0), grid.count(1), grid.count(2)}) < fewest_nodes) {
        throw SolverError(
            fmt::format("the grid at t = {:.6g} has fewer than {} nodes on every axis",
                        snapshot.time, fewest_nodes));
    }
}

void require_full(const Snapshot& snapshot, std::size_t values) {
    if (values != snapshot.grid.size()) {
        throw SolverError(fmt::format("the fields at t = {:.6g} do not fill their grid of {} nodes",
                                      snapshot.time, snapshot.grid.size()));
    }
}

void screen_field(const Snapshot& snapshot, const FieldSpec& spec, std::span<const double> values,
                  bool first) {
    require_full(snapshot, values.size());
    const auto bad = std::ranges::find_if(values, [&](double value) {
        return !std::isfinite(value) || (spec.positive && value <= 0);
    });
    if (bad != values.end()) {
        const auto is_finite = [](double value) { return std::isfinite(value); };
        const bool unused =
            *bad == 0 || (first && std::isnan(*bad) && std::ranges::any_of(values, is_finite));
        throw SolverError(fmt::format("the {} is {:.6g} at {}: {}", spec.name, *bad,
                                      place_of(snapshot, bad - values.begin()),
                                      unused ? "if that is a solid or ghost node, set ghost_layers"
                                             : "the run has blown up"));
    }
}

/// Returns the model's first field.
std::span<const double> screen_fields(const Snapshot& snapshot, const ModelKind& kind, bool first) {
    const auto values_of = [&](const FieldSpec& spec) {
        return snapshot.field(spec.name).value_or(Snapshot::FieldView()).values;
    };
    for (const FieldSpec& spec : kind.fields) {
        if (&spec == &kind.fields.front() || !values_of(spec).empty()) {
            screen_field(snapshot, spec, values_of(spec), first);
        }
    }
    for (const std::vector<double>& component : snapshot.velocity) {
        if (!component.empty()) {
            screen_field(snapshot, {"velocity"}, component, first);
        }
    }
    return values_of(kind.fields.front());
}

} // namespace

const Snapshot& Screen::as_computed(const Snapshot& written) {
    if (precision_ == Precision::double_precision) {
        return written;
    }
    rounded_ = written;
    for (Rounding* rounding : {&rounded_.density_rounding, &rounded_.velocity_rounding}) {
        rounding->relative = std::max(rounding->relative, single_rounding);
    }
    for (Snapshot::Field& field : rounded_.fields) {
        field.rounding.relative = std::max(field.rounding.relative, single_rounding);
    }
    return rounded_;
}

const Snapshot& Screen::admit(const Snapshot& written) {
    const Snapshot& snapshot = as_computed(written);
    if (!std::isfinite(snapshot.time) || (count_ > 0 && snapshot.time <= last_time_)) {
        throw SolverError(
            fmt::format("a snapshot at t = {} follows one at t = {}", snapshot.time, last_time_));
    }
    screen_grid(snapshot);
    const std::span<const double> values = screen_fields(snapshot, model_->kind(), count_ == 0);
    if (count_++ == 0) {
        first_values_.assign(values.begin(), values.end());
        const auto start = std::ranges::minmax(values);
        plausible_ = model_->plausible({start.min, start.max});
    }
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(a); };
    changed_ = changed_ || !std::ranges::equal(values, first_values_, same);
    last_time_ = snapshot.time;
    if (excursion_.empty()) {
        watch_for_excursions(snapshot, values);
    }
    jumps_.observe(as_density_(snapshot));
    return snapshot;
}

void Screen::watch_for_excursions(const Snapshot& snapshot, std::span<const double> main_field) {
    const double fastest = 3 * as_density_.phases().sound_speed;
    const auto find = [&](std::span<const double> field, const std::string& name, double lowest,
                          double highest) {
        const auto wild = std::ranges::find_if(
            field, [&](double value) { return value < lowest || value > highest; });
        if (wild != field.end() && excursion_.empty()) {
            excursion_ = fmt::format(
                "the {} is {:.4g} at {}, outside {:.3g} to {:.3g}: the run has blown up, or "
                "its units are not those declared",
                name, *wild, place_of(snapshot, wild - field.begin()), lowest, highest);
        }
    };
    find(main_field, model_->kind().fields.front().name, plausible_.lowest, plausible_.highest);
    for (const std::vector<double>& component : snapshot.velocity) {
        find(component, "velocity", -fastest, fastest);
    }
}

} // namespace phasecheck
