#include "measure/richardson.hpp"

#include <cmath>
#include <limits>

namespace phasecheck {

Richardson richardson(const std::array<double, 3>& spacings, const std::array<double, 3>& values) {
    constexpr double safety_factor = 1.25;
    const double fine_ratio = spacings[1] / spacings[0];
    const double coarse_ratio = spacings[2] / spacings[1];
    const double fine_change = values[1] - values[0];
    const double coarse_change = values[2] - values[1];
    Richardson result = {fine_change * coarse_change > 0};

    // The ratio of the two changes that an error of order p would give. It rises with p.
    const double sign = result.monotone ? 1 : -1;
    const auto expected = [&](double order) {
        return std::pow(fine_ratio, order) * (std::pow(coarse_ratio, order) - sign) /
               (std::pow(fine_ratio, order) - sign);
    };
    double low = -19;
    double high = 20; // the two are unequal so that no midpoint is zero
    for (int halving = 0; halving < 60; ++halving) {
        result.order = (low + high) / 2;
        (expected(result.order) < std::abs(coarse_change / fine_change) ? low : high) =
            result.order;
    }

    const double none = std::numeric_limits<double>::quiet_NaN();
    const double fine_gain = result.order > 1e-9 ? std::pow(fine_ratio, result.order) - 1 : none;
    const double coarse_gain =
        result.order > 1e-9 ? std::pow(coarse_ratio, result.order) - 1 : none;
    result.extrapolated = values[0] - fine_change / fine_gain;
    result.fine_index = safety_factor * std::abs(fine_change / values[0]) / fine_gain;
    result.coarse_index = safety_factor * std::abs(coarse_change / values[1]) / coarse_gain;
    return result;
}

} // namespace phasecheck
