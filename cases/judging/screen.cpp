#include "judging/screen.hpp"

#include "measure/precision.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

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

/// The values of one field. They are read into `room` if the snapshot is unread, which is slow, and
/// only for naming a fault.
const std::vector<double>& values_to_blame(const Snapshot& snapshot, std::size_t field,
                                           Snapshot& room) {
    if (snapshot.is_unread) {
        room = with_values(snapshot);
    }
    return numbered_field(snapshot.is_unread ? room : snapshot, field);
}

void screen_field(const Snapshot& snapshot, const FieldSpec& spec, std::size_t field,
                  const Summary& summary, bool first) {
    if (std::isfinite(summary.sum) && (!spec.positive || summary.lowest > 0)) {
        return;
    }
    Snapshot room;
    const std::vector<double>& values = values_to_blame(snapshot, field, room);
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

/// The fields to screen, with their numbers. The model's first field is the first.
std::vector<std::pair<FieldSpec, std::size_t>> full_fields(const Snapshot& snapshot,
                                                           const ModelKind& kind) {
    std::vector<std::pair<FieldSpec, std::size_t>> fields;
    const auto add = [&](const FieldSpec& spec, std::optional<std::size_t> number) {
        if (number && fills_grid(snapshot, *number)) {
            fields.emplace_back(spec, *number);
        } else if (fields.empty() || (number && has_field(snapshot, *number))) {
            throw SolverError(
                fmt::format("the fields at t = {:.6g} do not fill their grid of {} nodes",
                            snapshot.time, snapshot.grid.size()));
        }
    };
    for (const FieldSpec& spec : kind.fields) {
        add(spec, field_number(snapshot, spec.name));
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        add({"velocity"}, velocity_field(axis));
    }
    return fields;
}

bool differs_from(const Snapshot& first, std::size_t first_field, const Snapshot& snapshot,
                  std::size_t field) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (first.grid.count(axis) != snapshot.grid.count(axis)) {
            return true;
        }
    }
    const SweptSnapshot later(snapshot);
    const SweptSnapshot earlier =
        first.is_unread ? SweptSnapshot(first, later.order()) : SweptSnapshot(first);
    if (earlier.order() != later.order()) {
        return differs_from(first, first_field, with_values(snapshot), field);
    }
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(a); };
    const Sweep sweep(later.grid());
    BlockReader<double> before(earlier, {first_field});
    BlockReader<double> after(later, {field});
    bool differs = false;
    for (std::size_t batch = 0; batch < sweep.batches() && !differs; ++batch) {
        const RowRange rows = sweep.batch(batch);
        const std::size_t nodes = rows.rows() * sweep.count(0);
        const double* const old = before.read(rows)[first_field];
        const double* const own = after.read(rows)[field];
        differs = std::memcmp(own, old, nodes * sizeof(double)) != 0 &&
                  !std::equal(own, own + nodes, old, same);
    }
    earlier.require_intact();
    later.require_intact();
    return differs;
}

} // namespace

const Snapshot& Screen::as_computed(const Snapshot& written) {
    const auto is_finer = [&](std::size_t field, const Rounding& rounding) {
        return has_field(written, field) && rounding.relative < single_rounding;
    };
    bool finer = is_finer(density_field, written.density_rounding);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        finer = finer || is_finer(velocity_field(axis), written.velocity_rounding);
    }
    for (std::size_t i = 0; i < written.fields.size(); ++i) {
        finer = finer || is_finer(further_field(i), written.fields[i].rounding);
    }
    if (precision_ == Precision::double_precision || !finer) {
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

const Snapshot& Screen::as_needed(const Snapshot& snapshot) {
    if (!snapshot.is_unread || !needs_values_) {
        return snapshot;
    }
    Snapshot spent = std::exchange(filled_, snapshot);
    move_memory(spent, filled_);
    snapshot.source->fill(filled_);
    return filled_;
}

const Snapshot& Screen::admit(const Snapshot& written) {
    const Snapshot& snapshot = as_needed(as_computed(written));
    if (!std::isfinite(snapshot.time) || (count_ > 0 && snapshot.time <= last_time_)) {
        throw SolverError(
            fmt::format("a snapshot at t = {} follows one at t = {}", snapshot.time, last_time_));
    }
    screen_grid(snapshot);
    const auto fields = full_fields(snapshot, model_->kind());
    measures_.measure(snapshot, jumps_.questions(snapshot));
    for (const auto& field : fields) {
        screen_field(snapshot, field.first, field.second, measures_.planes(field.second).all,
                     count_ == 0);
    }
    const std::size_t main_field = fields.front().second;
    watch_for_change(snapshot, main_field);
    ++count_;
    last_time_ = snapshot.time;
    if (excursion_.empty()) {
        watch_for_excursions(snapshot, main_field);
    }
    jumps_.observe(snapshot, measures_);
    return snapshot;
}

void Screen::watch_for_change(const Snapshot& snapshot, std::size_t main_field) {
    if (count_ == 0) {
        first_.keep(snapshot, {main_field}, KeptSnapshot::Use::rare);
        first_number_ = main_field;
        const Summary& start = measures_.planes(main_field).all;
        plausible_ = model_->plausible({start.lowest, start.highest});
    } else if (!changed_ && differs_from(first_.get(), first_number_, snapshot, main_field)) {
        changed_ = true;
        first_ = {};
    }
}

void Screen::watch_for_excursions(const Snapshot& snapshot, std::size_t main_field) {
    const double fastest = 3 * sound_speed_;
    const auto find = [&](std::size_t number, const std::string& name, double lowest,
                          double highest) {
        if (!excursion_.empty() || !has_field(snapshot, number) ||
            (measures_.planes(number).all.lowest >= lowest &&
             measures_.planes(number).all.highest <= highest)) {
            return;
        }
        Snapshot room;
        const std::vector<double>& field = values_to_blame(snapshot, number, room);
        const auto wild = std::ranges::find_if(
            field, [&](double value) { return value < lowest || value > highest; });
        if (wild != field.end()) {
            excursion_ = fmt::format(
                "the {} is {:.4g} at {}, outside {:.3g} to {:.3g}: the run has blown up, or "
                "its units are not those declared",
                name, *wild, place_of(snapshot, wild - field.begin()), lowest, highest);
        }
    };
    find(main_field, model_->kind().fields.front().name, plausible_.lowest, plausible_.highest);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        find(velocity_field(axis), "velocity", -fastest, fastest);
    }
}

} // namespace phasecheck
