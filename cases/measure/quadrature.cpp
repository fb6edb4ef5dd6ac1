#include "measure/quadrature.hpp"

#include "phasecheck/reference/lagrange.hpp"

#include <cmath>

namespace phasecheck {

std::vector<double> quadrature_weights(std::span<const double> times, double from, double to) {
    // Gauss's rule of three points is exact up to the fifth degree.
    const double half = (to - from) / 2;
    const double offset = half * std::sqrt(0.6);
    std::vector<double> weights(times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
        std::vector<double> unit(times.size());
        unit[i] = 1;
        const auto at = [&](double shift) {
            return interpolate_locally(times, unit, from + half + shift, times.size()).value;
        };
        weights[i] = half * (5 * at(-offset) + 8 * at(0) + 5 * at(offset)) / 9;
    }
    return weights;
}

} // namespace phasecheck
