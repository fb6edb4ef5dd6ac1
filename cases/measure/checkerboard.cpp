#include "measure/checkerboard.hpp"

#include "measure/axes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasecheck {
namespace {

/// The eighth difference: 256 times the amplitude of a zigzag, and next to nothing on a smooth
/// field.
constexpr std::array<double, 9> stencil = {1, -8, 28, -56, 70, -56, 28, -8, 1};

double lasting_zigzag(const Grid& grid, std::size_t axis, const std::vector<double>& field,
                      const Rounding& rounding, bool relative) {
    const std::size_t count = grid.count(axis);
    if (count < stencil.size() || field.empty()) {
        return 0;
    }
    const std::size_t stride = stride_of(grid, axis);
    const auto amplitude = [&](std::size_t first) {
        double sum = 0;
        for (std::size_t k = 0; k < stencil.size(); ++k) {
            sum += stencil[k] * field[first + k * stride];
        }
        const double middle = field[first + 4 * stride];
        return (std::abs(sum) / 256 - rounding.of(middle)) / (relative ? middle : 1);
    };
    const std::size_t span = std::min<std::size_t>(16, count - 8);
    double largest = 0;
    for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
        if (place % 4 == 0 && place + span + 8 <= count) {
            double least = amplitude(node);
            for (std::size_t i = 1; i < span && least > largest; ++i) {
                least = std::min(least, amplitude(node + i * stride));
            }
            largest = std::max(largest, least);
        }
    });
    return largest;
}

} // namespace

double Checkerboard::size_in(const Fluid& fluid) const {
    return std::max(density, velocity / fluid.sound_speed(fluid.saturation().vapour_density));
}

Checkerboard find_checkerboard(const Snapshot& snapshot, std::size_t axis) {
    Checkerboard found = {
        lasting_zigzag(snapshot.grid, axis, snapshot.density, snapshot.density_rounding, true)};
    for (const std::vector<double>& component : snapshot.velocity) {
        found.velocity =
            std::max(found.velocity, lasting_zigzag(snapshot.grid, axis, component,
                                                    snapshot.velocity_rounding, false));
    }
    return found;
}

} // namespace phasecheck
