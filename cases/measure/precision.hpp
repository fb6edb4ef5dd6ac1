#pragma once

#include "phasecheck/solvers/snapshot.hpp"

namespace phasecheck {

/// The most that storing a number as a 32-bit float changes it, as a fraction of it: 2⁻²⁴.
inline constexpr double single_rounding = 1.0 / (1 << 24);

/// True if every density is a 32-bit float, and was written with enough digits to show that.
/// A solver that computes in double precision and writes floats looks the same.
bool shows_single_precision(const Snapshot& snapshot);

inline constexpr const char* single_precision_advice =
    "the densities are all 32-bit floats: if the solver computes in them, declare "
    "precision = \"single\"";

} // namespace phasecheck
