#pragma once

#include <array>
#include <functional>
#include <vector>

namespace phasecheck {

/// A smooth function that is quick to take at every node. It is a parabola over each of some even
/// steps h, and so is within h³f‴/124 of the function. Beyond its ends it keeps their values.
struct FunctionTable {
    /// `lowest` must lie below `highest`.
    FunctionTable(const std::function<double(double)>& function, double lowest, double highest,
                  std::size_t steps);

    double first = 0;
    double steps_per_unit = 0;
    /// For each step, the factors of 1, t and t², where t goes from 0 to 1. The last is the end's.
    std::vector<std::array<double, 3>> pieces;
};

} // namespace phasecheck
