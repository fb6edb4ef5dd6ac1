#pragma once

#include <cstddef>
#include <span>

namespace phasecheck {

struct ValueAndSlope {
    double value = 0;
    double slope = 0;
};

/// The polynomial through the `points` samples around `at`, and its derivative there.
/// `x` ascends and need not be evenly spaced.
ValueAndSlope interpolate_locally(std::span<const double> x, std::span<const double> y, double at,
                                  std::size_t points);

} // namespace phasecheck
