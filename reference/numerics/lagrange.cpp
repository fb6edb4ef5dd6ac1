#include "phasecheck/reference/lagrange.hpp"

#include <algorithm>
#include <array>

namespace phasecheck {

ValueAndSlope interpolate_locally(std::span<const double> x, std::span<const double> y, double at,
                                  std::size_t points) {
    constexpr std::size_t most_points = 12;
    points = std::min({points, x.size(), most_points});
    const auto above = static_cast<std::size_t>(std::ranges::upper_bound(x, at) - x.begin());
    const std::size_t first =
        std::min(above - std::min(above, (points + 1) / 2), x.size() - points);
    x = x.subspan(first, points);

    // Newton's divided differences, then Horner's rule for the value and the slope together.
    std::array<double, most_points> differences = {};
    std::ranges::copy(y.subspan(first, points), differences.begin());
    for (std::size_t order = 1; order < points; ++order) {
        for (std::size_t i = points - 1; i >= order; --i) {
            differences[i] = (differences[i] - differences[i - 1]) / (x[i] - x[i - order]);
        }
    }
    ValueAndSlope result;
    for (std::size_t i = points; i-- > 0;) {
        result.slope = result.slope * (at - x[i]) + result.value;
        result.value = result.value * (at - x[i]) + differences[i];
    }
    return result;
}

} // namespace phasecheck
