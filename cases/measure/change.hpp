#pragma once

#include "phasecheck/solvers/snapshot.hpp"

#include <array>

namespace phasecheck {

/// How the fields differ between two snapshots, place by place. Where one grid reaches beyond the
/// other, as when it follows a front, the other's end values are taken to go on.
struct FieldChange {
    /// ∫(|Δρ| + ρ|Δu|/c) dV. For a front, it is in proportion to the distance travelled.
    double size = 0;
    /// ∫Δρ dV.
    double mass = 0;
    /// ∫|Δρ| dV, times the share of it that a shift along each axis explains, from −1 to 1.
    std::array<double, 3> shift = {};
    /// The largest |Δρ|/ρ or |Δu|/c at a node, beyond what rounding and interpolation explain.
    double peak = 0;
    /// The largest |Δρ| at a node.
    double density_peak = 0;
};

/// `sound_speed` is the c that weighs velocities against densities, as a sound wave does.
FieldChange change_between(const Snapshot& before, const Snapshot& after, double sound_speed);

/// ∫Σ|∂ρ/∂xᵢ| dV, which is in proportion to the area of the interfaces. The ends of each axis are
/// joined, so that it does not change as a drop crosses a periodic edge.
double total_variation(const Snapshot& snapshot);

} // namespace phasecheck
