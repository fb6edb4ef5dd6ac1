#pragma once

#include "judging/case.hpp"
#include "measure/fronts.hpp"

#include <functional>

namespace phasecheck {

// Checks and plots that the cases with flat fronts share.

inline const Criterion profile_criterion = {
    checks::density_profile, 0.005, Role::accuracy,
    "The largest departure, as a fraction of the density jump. A second-order scheme makes about "
    "0.05% at 10 cells per ξ; κ 5% off makes 0.55%."};

inline const Criterion checkerboard_criterion = {
    checks::checkerboard, 1e-4, Role::property,
    "A zigzag from node to node, as a fraction of the density or of the vapour's speed of sound. "
    "No exact solution has one, and at this size it already rivals the pressure difference that "
    "drives a slow front."};

/// Rejects a run whose fronts vanish or multiply from sample `first` on. True if they persist.
bool require_fronts(const Fluid& fluid, const std::vector<FrontSample>& samples, std::size_t first,
                    Findings& findings);

void check_profile(const std::vector<FrontSample>& samples, std::size_t first,
                   const ProfileTable& exact, Findings& findings);

void check_checkerboard(const Fluid& fluid, const std::vector<FrontSample>& samples,
                        std::size_t first, Findings& findings);

/// The velocity along x of the front that faces this way. Its uncertainty counts drift, scatter,
/// interpolation between nodes, and the rounding of the density and the time.
Estimate front_velocity(const std::vector<FrontSample>& samples, std::size_t first,
                        double direction, double relaxation_time);

/// The density across the first front, measured and exact; the whole line if there is no front.
Plot profile_plot(const Situation& situation, const Line& line, double level,
                  const ProfileTable* exact);

} // namespace phasecheck
