#include "catalogue/two_fluids/modes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck::two_fluids {

std::complex<double> mode_of(const std::vector<double>& values, std::size_t waves) {
    const auto count = static_cast<double>(values.size());
    const std::complex<double> turn =
        std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(waves) / count);
    std::complex<double> weight = 2 / count;
    std::complex<double> sum = 0;
    for (const double value : values) {
        sum += weight * (value - values.front());
        weight *= turn;
    }
    return sum;
}

std::size_t strongest_mode(const std::vector<double>& values) {
    std::size_t best = 1;
    double largest = 0;
    for (std::size_t waves = 1; waves <= values.size() / 4; ++waves) {
        if (const double size = std::abs(mode_of(values, waves)); size > largest) {
            best = waves;
            largest = size;
        }
    }
    return best;
}

bool closes_smoothly(const std::vector<double>& x, const std::vector<double>& values,
                     double rounding) {
    const std::size_t count = values.size();
    const auto bend = [&](std::size_t i) {
        return std::abs(values[(i + count - 1) % count] - 2 * values[i] + values[(i + 1) % count]);
    };
    double sharpest = 0;
    for (std::size_t i = 1; i + 1 < count; ++i) {
        sharpest = std::max(sharpest, bend(i));
        if (std::abs(x[i + 1] - x[i] - (x[1] - x[0])) > 0.02 * (x[1] - x[0])) {
            return false;
        }
    }
    return std::max(bend(0), bend(count - 1)) <= 1.5 * sharpest + 8 * rounding;
}

} // namespace phasecheck::two_fluids
