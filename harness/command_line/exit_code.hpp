#pragma once

#include "phasecheck/cases/result.hpp"

namespace phasecheck {

inline constexpr int exit_bad_input = 2;

/// 0 for a pass, 1 for a failure, and 3 for no verdict.
int exit_code(Verdict verdict);

} // namespace phasecheck
