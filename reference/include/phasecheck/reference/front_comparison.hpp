#pragma once

// The four solutions of front.hpp, side by side.

#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/front.hpp"

#include <optional>
#include <vector>

namespace phasecheck {

/// All four for a condition, in starred units. Where there is none, `viscous_exact` says why.
FrontSolutions fronts_or_reason(const Condition& condition);

bool has_any_front(const FrontSolutions& fronts);

/// u_int/u_exact − 1. Nothing if there is no exact front, or if that is at rest.
std::optional<double> relative_speed_error(const Front& front, const FrontSolutions& fronts);

/// Evenly spaced positions, through 0, that reach to where the density of each front is within a
/// millionth of its bulk values. They are ξ/20 apart, or further if that would take over 100,000.
/// Empty if no front has a profile.
std::vector<double> positions_across(const Fluid& fluid, const FrontSolutions& fronts);
std::vector<double> positions_across(double interface_width, const FrontSolutions& fronts);

} // namespace phasecheck
