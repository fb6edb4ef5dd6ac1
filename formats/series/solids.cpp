#include "series/solids.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace phasecheck::readers {
namespace {

using NodeWindow = FluidPart::Window;

/// A constant may as well be a bulk phase, so no more layers of one are taken for a wall.
constexpr std::size_t thickest_constant_wall = 3;

NodeWindow all_of_grid(const Grid& grid) {
    return {{}, {grid.count(0), grid.count(1), grid.count(2)}};
}

/// Calls `visit(node)` for each node of the window, until it returns false. True if none did.
template <class Visit> bool all_nodes(const Grid& grid, const NodeWindow& window, Visit visit) {
    for (std::size_t k = window.begin[2]; k < window.end[2]; ++k) {
        for (std::size_t j = window.begin[1]; j < window.end[1]; ++j) {
            for (std::size_t i = window.begin[0]; i < window.end[0]; ++i) {
                if (!visit(grid.index(i, j, k))) {
                    return false;
                }
            }
        }
    }
    return true;
}

std::vector<double> values_in(const Grid& grid, const std::vector<double>& field,
                              const NodeWindow& window) {
    const Counts counts = window.counts();
    std::vector<double> values;
    values.reserve(counts[0] * counts[1] * counts[2]);
    all_nodes(grid, window, [&](std::size_t node) {
        values.push_back(field[node]);
        return true;
    });
    return values;
}

/// One of a window's six faces.
struct Side {
    std::size_t axis = 0;
    bool upper = false;

    NodeWindow layer(NodeWindow window, std::size_t depth) const {
        window.begin[axis] = upper ? window.end[axis] - 1 - depth : window.begin[axis] + depth;
        window.end[axis] = window.begin[axis] + 1;
        return window;
    }

    void strip(NodeWindow& window, std::size_t layers) const {
        window.begin[axis] += upper ? 0 : layers;
        window.end[axis] -= upper ? layers : 0;
    }

    std::size_t depth(const NodeWindow& window) const {
        return window.end[axis] - window.begin[axis];
    }
};

constexpr std::array<Side, 6> sides = {
    {{0, false}, {0, true}, {1, false}, {1, true}, {2, false}, {2, true}}};

bool same_value(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

const std::vector<double>& first_field(const Snapshot& snapshot) {
    return snapshot.density.empty() ? snapshot.fields.at(0).values : snapshot.density;
}

/// The outer layers of one side that hold one value.
struct Wall {
    Side side;
    double value = 0;
    std::size_t depth = 0; ///< 0 if there are none, or too many
    bool no_fluid = false; ///< NaN, or a density of 0
};

Wall wall_at(const Snapshot& snapshot, const NodeWindow& window, Side side) {
    const std::vector<double>& field = first_field(snapshot);
    const NodeWindow outer = side.layer(window, 0);
    Wall wall = {side, field[snapshot.grid.index(outer.begin[0], outer.begin[1], outer.begin[2])]};
    wall.no_fluid = std::isnan(wall.value) || (wall.value == 0 && !snapshot.density.empty());
    const auto holds_it = [&](std::size_t node) { return same_value(field[node], wall.value); };
    const std::size_t half = side.depth(window) / 2;
    const std::size_t most = wall.no_fluid ? half : std::min(thickest_constant_wall, half / 2);
    while (wall.depth <= most &&
           all_nodes(snapshot.grid, side.layer(window, wall.depth), holds_it)) {
        ++wall.depth;
    }
    wall.depth = wall.depth > most ? 0 : wall.depth;
    return wall;
}

/// Whether the field leaps from the wall's value, and is smooth from there on. The leap must be a
/// tenth of the field's range, unless the opposite wall holds the same value.
bool leaps_from(const Wall& wall, const Snapshot& snapshot, NodeWindow window, bool has_twin) {
    if (wall.depth == 0) {
        return false;
    }
    const std::vector<double>& field = first_field(snapshot);
    wall.side.strip(window, wall.depth);
    const std::vector<double> next = values_in(snapshot.grid, field, wall.side.layer(window, 0));
    const std::vector<double> beyond = values_in(snapshot.grid, field, wall.side.layer(window, 1));
    double leap = 0;
    double step = 0;
    for (std::size_t i = 0; i < next.size(); ++i) {
        leap = std::max(leap, std::abs(next[i] - wall.value));
        step = std::max(step, std::abs(next[i] - beyond[i]));
    }
    // With no step at all, a small leap may be one in the last written digit.
    const bool is_sheer = leap > 10 * step && (step > 0 || leap > 2e-3 * std::abs(wall.value));
    const auto is_near = [&](std::size_t node) {
        return !(std::abs(field[node] - wall.value) > 10 * leap);
    };
    return (has_twin && is_sheer) || (leap > 3 * step && all_nodes(snapshot.grid, window, is_near));
}

/// Without the layers that hold what no fluid would, and with `constants` those that it leaps from.
NodeWindow without_solids(const Snapshot& snapshot, NodeWindow window, bool constants) {
    // A ghost layer may lie outside a solid one, and a wall may hide another's corner.
    for (std::size_t turn = 0; turn < 6; ++turn) {
        const std::array<Wall, 2> walls = {wall_at(snapshot, window, {turn % 3, false}),
                                           wall_at(snapshot, window, {turn % 3, true})};
        const bool twins =
            walls[0].depth > 0 && walls[1].depth > 0 && walls[0].value == walls[1].value;
        const auto is_solid = [&](const Wall& wall) {
            return wall.no_fluid || (constants && leaps_from(wall, snapshot, window, twins));
        };
        const std::array<bool, 2> solid = {is_solid(walls[0]), is_solid(walls[1])};
        for (std::size_t end = 0; end < 2; ++end) {
            const Wall& wall = walls.at(end);
            if ((solid.at(end) || (twins && solid.at(1 - end))) &&
                wall.depth < wall.side.depth(window)) {
                wall.side.strip(window, wall.depth);
            }
        }
    }
    return window;
}

/// The values that lie in one window and not in another.
std::vector<double> values_between(const Snapshot& snapshot, NodeWindow outer,
                                   const NodeWindow& inner) {
    std::vector<double> values;
    for (const Side side : sides) {
        while (side.upper ? outer.end[side.axis] > inner.end[side.axis]
                          : outer.begin[side.axis] < inner.begin[side.axis]) {
            const std::vector<double> layer =
                values_in(snapshot.grid, first_field(snapshot), side.layer(outer, 0));
            values.insert(values.end(), layer.begin(), layer.end());
            side.strip(outer, 1);
        }
    }
    return values;
}

NodeWindow within_mask(const RawSnapshot& raw, const OutputSpec& spec, const std::string& file) {
    const Grid& grid = raw.snapshot.grid;
    const double at_centre =
        raw.mask[grid.index(grid.count(0) / 2, grid.count(1) / 2, grid.count(2) / 2)];
    const std::vector<double> fluid =
        spec.mask_fluid.empty() ? std::vector{at_centre} : spec.mask_fluid;
    const auto is_solid = [&](std::size_t node) {
        return std::ranges::count(fluid, raw.mask[node]) == 0;
    };
    NodeWindow window = all_of_grid(grid);
    for (const Side side : sides) {
        while (side.depth(window) > 1 && all_nodes(grid, side.layer(window, 0), is_solid)) {
            side.strip(window, 1);
        }
    }
    all_nodes(grid, window, [&](std::size_t node) {
        if (is_solid(node)) {
            reject_at(file,
                      fmt::format("the mask '{}' is {} at x = {}, y = {}, z = {}, where the fluid "
                                  "has {}; only whole layers at the edges can be solid. If that "
                                  "is fluid too, list its values in mask_fluid",
                                  excerpt(spec.mask), raw.mask[node],
                                  grid.axes[0][node % grid.count(0)],
                                  grid.axes[1][node / grid.count(0) % grid.count(1)],
                                  grid.axes[2][node / grid.count(0) / grid.count(1)],
                                  fmt::join(fluid, " or ")));
        }
        return true;
    });
    return window;
}

void crop(RawSnapshot& raw, const NodeWindow& window) {
    for (StoredField& field : raw.stored) {
        field.boxes = cropped(field.boxes, window);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<double>& x = raw.snapshot.grid.axes.at(axis);
        x = {x.data() + window.begin.at(axis), x.data() + window.end.at(axis)};
    }
}

std::string layers_between(const NodeWindow& outer, const NodeWindow& inner) {
    std::vector<std::string> parts;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t below = inner.begin.at(axis) - outer.begin.at(axis);
        const std::size_t above = outer.end.at(axis) - inner.end.at(axis);
        if (below + above > 0) {
            parts.push_back(fmt::format("{} and {} along {}", below, above, "xyz"[axis]));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

} // namespace

/// One number of ghost layers strips every axis. If it is meant for the solid layers of some, those
/// of the others may hold fluid. They do if the run keeps its total with them, and not without.
void FluidPart::keep_fluid_layers() {
    const Snapshot first = std::move(run_.load(0, {}).fill_scalars().snapshot);
    const NodeWindow whole = all_of_grid(first.grid);
    const NodeWindow unlike_solids = without_solids(first, whole, true);
    NodeWindow stripped = whole;
    NodeWindow kept = whole;
    Counts ghosts = {};
    for (const Side side : sides) {
        if (side.depth(whole) > 2 * ghosts_.at(side.axis)) {
            side.strip(stripped, ghosts_.at(side.axis));
            if (side.depth(unlike_solids) < side.depth(whole)) {
                ghosts.at(side.axis) = ghosts_.at(side.axis);
                side.strip(kept, ghosts_.at(side.axis));
            }
        }
    }
    if (kept == whole || kept == stripped) {
        return;
    }
    const Snapshot last =
        std::move(run_.load(run_.series().size() - 1, {}).fill_scalars().snapshot);
    const auto drift = [&](const NodeWindow& window) {
        const std::vector<double> before = values_in(first.grid, first_field(first), window);
        const std::vector<double> after = values_in(last.grid, first_field(last), window);
        return std::abs(std::transform_reduce(before.begin(), before.end(), after.begin(), 0.0,
                                              std::plus(), std::minus()));
    };
    const double rounding =
        1e-10 * static_cast<double>(first.grid.size()) *
        std::abs(std::ranges::max(values_in(first.grid, first_field(first), kept)));
    if (all_of_grid(last.grid) == whole && drift(stripped) > 1000 * drift(kept) + rounding) {
        ghosts_ = ghosts;
        notes_.push_back(fmt::format(
            "ghost_layers = {} was read as [{}], since the other layers are not solid and the "
            "total is conserved only with them",
            spec_.ghost_layers, fmt::join(ghosts, ", ")));
    }
}

void FluidPart::find_constant_layers(const Snapshot& first) {
    Snapshot last;
    try {
        last = std::move(run_.load(run_.series().size() - 1, ghosts_).fill_scalars().snapshot);
    } catch (const InputError&) {
        return; // the error is thrown again in its turn, after the good snapshots
    }
    if (all_of_grid(last.grid) != whole_) {
        return;
    }
    const NodeWindow tried = without_solids(last, fluid_, true);
    if (std::ranges::equal(values_between(first, fluid_, tried),
                           values_between(last, fluid_, tried), same_value)) {
        fluid_ = tried;
    }
}

void FluidPart::find_window(const RawSnapshot& first) {
    const Snapshot& snapshot = first.snapshot;
    whole_ = all_of_grid(snapshot.grid);
    fluid_ = masked_ =
        first.mask.empty() ? whole_ : within_mask(first, spec_, run_.series().file(0));
    if (!spec_.finds_solids || snapshot.cruder) {
        return;
    }
    fluid_ = without_solids(snapshot, masked_, false);
    // A sharp start leaps too, but it does not last. And a fluid may start at its walls' value,
    // which is worth reading the last snapshot for if that is quick.
    constexpr std::size_t quickly_read = 1U << 18U;
    if (snapshot.grid.size() <= quickly_read || without_solids(snapshot, masked_, true) != fluid_) {
        find_constant_layers(snapshot);
    }
    solid_values_ = values_between(snapshot, masked_, fluid_);
    if (!solid_values_.empty()) {
        notes_.push_back(fmt::format("outer layers that hold {:.6g} were left out as solid: {}",
                                     solid_values_[0], layers_between(masked_, fluid_)));
    }
}

void FluidPart::require_still_solid(const RawSnapshot& raw, std::size_t index) const {
    const std::string file = run_.series().file(index);
    if (!raw.mask.empty() && within_mask(raw, spec_, file) != masked_) {
        reject_at(file, fmt::format("the mask '{}' marks other layers than in the first snapshot",
                                    excerpt(spec_.mask)));
    }
    // What a run that has blown up leaves in its walls is of no account.
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (!std::ranges::equal(values_between(raw.snapshot, masked_, fluid_), solid_values_,
                            same_value) &&
        std::ranges::all_of(values_in(raw.snapshot.grid, first_field(raw.snapshot), fluid_),
                            is_finite)) {
        reject_at(file, fmt::format("the outer layers that held {:.6g} at first, as solid ones do, "
                                    "have changed ({}); if they hold no fluid, set ghost_layers",
                                    solid_values_[0], layers_between(masked_, fluid_)));
    }
}

RawSnapshot FluidPart::load(std::size_t index, Snapshot spent) {
    if (!is_settled_) {
        ghosts_ = run_.ghost_layers();
        try {
            if (spec_.finds_solids && spec_.ghost_layers > 0 && run_.series().size() > 1) {
                keep_fluid_layers();
            }
        } catch (const InputError&) {
            ghosts_ = run_.ghost_layers(); // pieces whose ghosts overlap cannot be read with them
        }
    }
    RawSnapshot raw = run_.load(index, ghosts_);
    if (raw.snapshot.cruder && (!raw.mask.empty() || fluid_ != whole_)) {
        reject_at(run_.series().file(index),
                  "solid layers cannot be left out of a mesh that is no lattice; write the fluid's "
                  "cells alone");
    }
    for (std::size_t i = 0; i < std::min(count_fields(spent), raw.stored.size()); ++i) {
        numbered_field(raw.snapshot, i) = std::move(numbered_field(spent, i));
    }
    if (!is_settled_ || fluid_ != masked_) {
        raw.fill_scalars();
    }
    if (!std::exchange(is_settled_, true)) {
        find_window(raw);
    }
    if (all_of_grid(raw.snapshot.grid) == whole_) {
        require_still_solid(raw, index);
        if (fluid_ != whole_) {
            crop(raw, fluid_);
        }
    }
    return raw;
}

} // namespace phasecheck::readers
