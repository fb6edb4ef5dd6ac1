#pragma once

#include "phasecheck/formats/snapshot.hpp"
#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/reference/fluid_pair.hpp"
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

/// What a `wall` does. Every kind lies half a spacing beyond the end node.
enum class WallKind {
    mirror,
    no_slip, ///< it holds the fluids still, and prefers neither
    wetting, ///< it holds them still, and has a contact angle
};

struct Boundary {
    BoundaryKind kind = BoundaryKind::periodic;
    double density = 0;
    WallKind wall = WallKind::mirror;
    double contact_angle = 90; ///< in degrees, through the second of two fluids
};

/// "no-slip" or "wetting" for such a wall, and otherwise the name of its kind.
std::string to_string(const Boundary& boundary);

/// The boundary that has one of those names.
Boundary parse_boundary(std::string_view text);

/// How a uniform body force is given.
enum class BodyForce { acceleration, force_density };

/// "acceleration" or "force_density".
std::string to_string(BodyForce kind);
BodyForce parse_body_force(std::string_view text);

/// A uniform body force along y.
struct Drive {
    BodyForce kind = BodyForce::acceleration;
    double value = 0;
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
    /// Set for a phase-field model. `fluid` then means nothing, and `initial` holds the fields
    /// "phase" and "pressure" in place of a density.
    std::optional<FluidPair> fluid_pair = {};
    /// Only given to a solver that declares this kind of body force.
    std::optional<Drive> drive = {};

    int dimensions() const {
        return initial.grid.count(2) > 1 ? 3 : (initial.grid.count(1) > 1 ? 2 : 1);
    }
};

} // namespace phasecheck
