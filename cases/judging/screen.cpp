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
    const auto misfits = [&](const std::vector<double>& component) {
        return !component.empty() && component.size() != grid.size();
    };
    if (snapshot.density.size() != grid.size() || std::ranges::any_of(snapshot.velocity, misfits)) {
        throw SolverError(fmt::format("the fields at t = {:.6g} do not fill their grid of {} nodes",
                                      snapshot.time, grid.size()));
    }
}

void screen_values(const Snapshot& snapshot) {
    for (std::size_t node = 0; node < snapshot.density.size(); ++node) {
        const double density = snapshot.density[node];
        if (!(std::isfinite(density) && density > 0)) {
            throw SolverError(
                fmt::format("the density is {:.6g} at {}: {}", density, place_of(snapshot, node),
                            density == 0 ? "if that is a solid or ghost node, set ghost_layers"
                                         : "the run has blown up"));
        }
        for (const std::vector<double>& component : snapshot.velocity) {
            if (!component.empty() && !std::isfinite(component[node])) {
                throw SolverError(fmt::format("the velocity is {} at {}: the run has blown up",
                                              component[node], place_of(snapshot, node)));
            }
        }
    }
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
    return rounded_;
}

const Snapshot& Screen::admit(const Snapshot& written) {
    const Snapshot& snapshot = as_computed(written);
    if (!std::isfinite(snapshot.time) || (count_ > 0 && snapshot.time <= last_time_)) {
        throw SolverError(
            fmt::format("a snapshot at t = {} follows one at t = {}", snapshot.time, last_time_));
    }
    screen_grid(snapshot);
    screen_values(snapshot);
    if (count_++ == 0) {
        first_density_ = snapshot.density;
        // Wide enough for the sound that a collapsing slab or a sharp start sends out.
        const auto start = std::ranges::minmax(first_density_);
        plausible_ = {std::min(start.min, fluid_.saturation().vapour_density) / 10,
                      1.5 * std::max(start.max, fluid_.saturation().liquid_density)};
    }
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-11 * a; };
    changed_ = changed_ || !std::ranges::equal(snapshot.density, first_density_, same);
    last_time_ = snapshot.time;
    if (excursion_.empty()) {
        watch_for_excursions(snapshot);
    }
    jumps_.observe(snapshot);
    return snapshot;
}

void Screen::watch_for_excursions(const Snapshot& snapshot) {
    const Saturation& phases = fluid_.saturation();
    const double fastest = 3 * std::max(fluid_.sound_speed(phases.vapour_density),
                                        fluid_.sound_speed(phases.liquid_density));
    const auto find = [&](const std::vector<double>& field, const char* name, double lowest,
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
    find(snapshot.density, "density", plausible_.lowest, plausible_.highest);
    for (const std::vector<double>& component : snapshot.velocity) {
        find(component, "velocity", -fastest, fastest);
    }
}

} // namespace phasecheck
