#include "measure/richardson.hpp"

#include "phasecheck/reference/solve.hpp"

#include <cmath>
#include <limits>

namespace phasecheck {

Richardson richardson(const std::array<double, 3>& spacings, const std::array<double, 3>& values) {
    constexpr double safety_factor = 1.25; // that of Celik et al., for three grids
    const double fine_ratio = spacings[1] / spacings[0];
    const double coarse_ratio = spacings[2] / spacings[1];
    const double fine_change = values[1] - values[0];
    const double coarse_change = values[2] - values[1];
    Richardson result = {fine_change * coarse_change > 0};

    // The ratio of the two changes that an error of order p would give. It rises with p.
    const auto expected = [&](double order) {
        const double fine = order * std::log(fine_ratio);
        const double coarse = order * std::log(coarse_ratio);
        if (!result.monotone) {
            return std::exp(fine) * (std::exp(coarse) + 1) / (std::exp(fine) + 1);
        }
        return order == 0 ? std::log(coarse_ratio) / std::log(fine_ratio)
                          : std::exp(fine) * std::expm1(coarse) / std::expm1(fine);
    };
    const auto excess = [&](double order) {
        return std::log(expected(order) / std::abs(coarse_change / fine_change));
    };
    // A change of zero has no order. It gets an end of this range, which no scheme comes near.
    constexpr double lowest = -19;
    constexpr double highest = 20;
    if (!(excess(lowest) < 0)) {
        result.order = lowest;
    } else {
        result.order =
            excess(highest) > 0 ? find_root(excess, lowest, highest, "the order") : highest;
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
