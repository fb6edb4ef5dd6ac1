#pragma once

#include "phasecheck/formats/snapshot.hpp"
#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/reference/model_choice.hpp"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

enum class BoundaryKind {
    periodic, ///< the period is the number of nodes times the spacing
    wall,     ///< a mirror plane half a spacing beyond the end node: u = ∂ρ/∂x = ∂v/∂x = 0
    open,     ///< the end node holds `density` and its bulk chemical potential; mass may cross
};

std::string to_string(BoundaryKind kind);
BoundaryKind parse_boundary_kind(std::string_view text);

struct Boundary {
    BoundaryKind kind = BoundaryKind::periodic;
    double density = 0;
};

/// Given when only the steady motion of flat fronts is measured, so that a solver may use devices
/// that leave that motion unchanged: any viscosity in the bulk, and a drag in the resting liquid.
struct SteadyFrontAids {
    /// Neither device may act within these distances of a front's mid-density point.
    double vapour_clearance = 0;
    double liquid_clearance = 0;
    /// If set, there is one front, with an open vapour end at low x and a wall at high x, and the
    /// grid must move with it by whole cells. Only asked of a solver that `follows_front`.
    bool follow = false;
};

/// A physical initial and boundary value problem. It holds no expected answer.
struct Problem {
    std::string case_name;
    Fluid fluid;
    double spacing = 0;
    /// The fields at t = 0 on a uniform grid, with one velocity component for each dimension.
    /// A problem with one row of nodes is one-dimensional.
    Snapshot initial = {};
    /// At low and high x. The y and z directions are periodic.
    std::array<Boundary, 2> boundaries = {};
    /// Ascending, from 0. A solver writes at or near each, and reports the time that it reached.
    std::vector<double> output_times = {};
    std::optional<SteadyFrontAids> aids = {};
    /// Numbers that describe the initial fields, for a solver that builds its own.
    std::map<std::string, double> geometry = {};
    /// For a model other than Korteweg's, `fluid` gives the pressure law and the viscosity, and its
    /// κ means nothing.
    ModelChoice model = {};

    int dimensions() const {
        return initial.grid.count(2) > 1 ? 3 : (initial.grid.count(1) > 1 ? 2 : 1);
    }
};

} // namespace phasecheck
