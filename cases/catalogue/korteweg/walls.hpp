#pragma once

#include "judging/findings.hpp"

#include <array>

namespace phasecheck {

inline constexpr const char* wall_reason =
    "In cells, towards the fluid. A mirror is exact on any grid, and a wall on the end node is "
    "half "
    "a cell off; this leaves room for a one-sided stencil of second order.";

/// Where the density is even and where the velocity vanishes: at the low wall, then at the high
/// one.
inline const std::array<Criterion, 4> wall_criteria = {{
    {"low_wall_density", 0.15, Role::accuracy, wall_reason},
    {"low_wall_velocity", 0.15, Role::accuracy, wall_reason},
    {"high_wall_density", 0.15, Role::accuracy, wall_reason},
    {"high_wall_velocity", 0.15, Role::accuracy, wall_reason},
}};

} // namespace phasecheck
