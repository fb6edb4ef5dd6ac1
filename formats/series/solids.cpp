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

/// The outer layers of one side that hold one value.
struct Wall {
    Side side;
    double value = 0;
    std::size_t depth = 0; ///< 0 if there are none, or too many
    bool no_fluid = false; ///< NaN, or a density of 0
};

Wall wall_at(const FirstField& field, const NodeWindow& window, Side side) {
    // A corner of the layer is quick to read, and mostly rules it out.
    const auto corner_of = [&](std::size_t depth) {
        NodeWindow layer = side.layer(window, depth);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            layer.end[axis] = std::min(layer.end[axis], layer.begin[axis] + 4);
        }
        return field.values_in(layer);
    };
    Wall wall = {side, corner_of(0).at(0)};
    wall.no_fluid = std::isnan(wall.value) || (wall.value == 0 && field.is_density());
    const auto is_its = [&](double value) { return same_value(value, wall.value); };
    const std::size_t half = side.depth(window) / 2;
    const std::size_t most = wall.no_fluid ? half : std::min(thickest_constant_wall, half / 2);
    const auto holds_it = [&](std::size_t depth) {
        return std::ranges::all_of(corner_of(depth), is_its);
    };
    while (wall.depth <= most && holds_it(wall.depth) &&
           std::ranges::all_of(field.values_in(side.layer(window, wall.depth)), is_its)) {
        ++wall.depth;
    }
    wall.depth = wall.depth > most ? 0 : wall.depth;
    return wall;
}

/// Whether the field leaps from the wall's value, and is smooth from there on. The leap must be a
/// tenth of the field's range, unless the opposite wall holds the same value.
bool leaps_from(const Wall& wall, const FirstField& field, NodeWindow window, bool has_twin) {
    if (wall.depth == 0) {
        return false;
    }
    wall.side.strip(window, wall.depth);
    const std::vector<double> next = field.values_in(wall.side.layer(window, 0));
    const std::vector<double> beyond = field.values_in(wall.side.layer(window, 1));
    double leap = 0;
    double step = 0;
    for (std::size_t i = 0; i < next.size(); ++i) {
        leap = std::max(leap, std::abs(next[i] - wall.value));
        step = std::max(step, std::abs(next[i] - beyond[i]));
    }
    // With no step at all, a small leap may be one in the last written digit.
    const bool is_sheer = leap > 10 * step && (step > 0 || leap > 2e-3 * std::abs(wall.value));
    const auto all_is_near = [&] {
        const Extremes all = field.extremes_in(window);
        return std::max(all.highest - wall.value, wall.value - all.lowest) <= 10 * leap;
    };
    return (has_twin && is_sheer) || (leap > 3 * step && all_is_near());
}

/// Without the layers that hold what no fluid would, and with `constants` those that it leaps from.
NodeWindow without_solids(const FirstField& field, NodeWindow window, bool constants) {
    // A ghost layer may lie outside a solid one, and a wall may hide another's corner.
    for (std::size_t turn = 0; turn < 6; ++turn) {
        const std::array<Wall, 2> walls = {wall_at(field, window, {turn % 3, false}),
                                           wall_at(field, window, {turn % 3, true})};
        const bool twins =
            walls[0].depth > 0 && walls[1].depth > 0 && walls[0].value == walls[1].value;
        const auto is_solid = [&](const Wall& wall) {
            return wall.no_fluid || (constants && leaps_from(wall, field, window, twins));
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
std::vector<double> values_between(const FirstField& field, NodeWindow outer,
                                   const NodeWindow& inner) {
    std::vector<double> values;
    for (const Side side : sides) {
        while (side.upper ? outer.end[side.axis] > inner.end[side.axis]
                          : outer.begin[side.axis] < inner.begin[side.axis]) {
            const std::vector<double> layer = field.values_in(side.layer(outer, 0));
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
    const FirstField first(run_.load(0, {}));
    const NodeWindow whole = first.whole();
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
    const FirstField last(run_.load(run_.series().size() - 1, {}));
    const auto drift = [&](NodeWindow window) {
        double sum = 0;
        for (const std::size_t end = window.end[2]; window.begin[2] < end; ++window.begin[2]) {
            window.end[2] = window.begin[2] + 1;
            const std::vector<double> before = first.values_in(window);
            const std::vector<double> after = last.values_in(window);
            sum = std::transform_reduce(before.begin(), before.end(), after.begin(), sum,
                                        std::plus(), std::minus());
        }
        return std::abs(sum);
    };
    const double rounding = 1e-10 *
                            static_cast<double>(whole.end[0] * whole.end[1] * whole.end[2]) *
                            std::abs(first.extremes_in(kept).highest);
    if (last.whole() == whole && drift(stripped) > 1000 * drift(kept) + rounding) {
        ghosts_ = ghosts;
        notes_.push_back(fmt::format(
            "ghost_layers = {} was read as [{}], since the other layers are not solid and the "
            "total is conserved only with them",
            spec_.ghost_layers, fmt::join(ghosts, ", ")));
    }
}

void FluidPart::find_constant_layers(const FirstField& first) {
    try {
        const FirstField last(run_.load(run_.series().size() - 1, ghosts_));
        if (last.whole() != whole_) {
            return;
        }
        const NodeWindow tried = without_solids(last, fluid_, true);
        if (std::ranges::equal(values_between(first, fluid_, tried),
                               values_between(last, fluid_, tried), same_value)) {
            fluid_ = tried;
        }
    } catch (const InputError&) {
        return; // the error is thrown again in its turn, after the good snapshots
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
    const FirstField field(first);
    fluid_ = without_solids(field, masked_, false);
    // A sharp start leaps too, but it does not last. And a fluid may start at its walls' value,
    // which is worth reading the last snapshot for if that is quick.
    constexpr std::size_t quickly_read = 1U << 18U;
    if (snapshot.grid.size() <= quickly_read || without_solids(field, masked_, true) != fluid_) {
        find_constant_layers(field);
    }
    solid_values_ = values_between(field, masked_, fluid_);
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
    if (fluid_ == masked_) {
        return;
    }
    // What a run that has blown up leaves in its walls is of no account.
    const FirstField field(raw);
    if (!std::ranges::equal(values_between(field, masked_, fluid_), solid_values_, same_value) &&
        field.extremes_in(fluid_).non_finite == 0) {
        reject_at(file, fmt::format("the outer layers that held {:.6g} at first, as solid ones do, "
                                    "have changed ({}); if they hold no fluid, set ghost_layers",
                                    solid_values_[0], layers_between(masked_, fluid_)));
    }
}

RawSnapshot FluidPart::load(std::size_t index) {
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
