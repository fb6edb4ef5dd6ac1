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

/// For each first node of the stencil, about how far its nodes lie from a smoothly spaced row.
std::vector<double> irregularity(const std::vector<double>& x) {
    std::vector<double> offsets(x.size());
    for (std::size_t i = 0; i + 4 < x.size(); ++i) {
        const double offset =
            std::abs(x[i] - 4 * x[i + 1] + 6 * x[i + 2] - 4 * x[i + 3] + x[i + 4]) / 8;
        for (std::size_t first = i - std::min<std::size_t>(i, 4); first <= i; ++first) {
            offsets[first] =
                std::max(offsets[first], offset > 1e-3 * (x[i + 1] - x[i]) ? offset : 0);
        }
    }
    return offsets;
}

/// `cruder` is the field as less accurate samples of a mesh have it, or empty.
double lasting_zigzag(const Grid& grid, std::size_t axis, const std::vector<double>& field,
                      const std::vector<double>& cruder, const Rounding& rounding, bool relative) {
    const std::size_t count = grid.count(axis);
    if (count < stencil.size() || field.empty()) {
        return 0;
    }
    const std::size_t stride = stride_of(grid, axis);
    const std::vector<double>& x = grid.axes.at(axis);
    const std::vector<double> offsets = irregularity(x);
    // A smooth field zigzags too, where its nodes are irregular or are samples of a mesh.
    const auto excused = [&](std::size_t first, std::size_t place) {
        double most = 0;
        for (std::size_t k = 0; offsets[place] > 0 && k + 2 < stencil.size(); ++k) {
            const double rise = field[first + (k + 2) * stride] - field[first + k * stride];
            most =
                std::max(most, offsets[place] * std::abs(rise) / (x[place + k + 2] - x[place + k]));
        }
        for (std::size_t k = 0; cruder.size() == field.size() && k < stencil.size(); ++k) {
            most = std::max(most, std::abs(field[first + k * stride] - cruder[first + k * stride]));
        }
        return most;
    };
    const auto amplitude = [&](std::size_t first, std::size_t place) {
        double sum = 0;
        for (std::size_t k = 0; k < stencil.size(); ++k) {
            sum += stencil[k] * field[first + k * stride];
        }
        const double middle = field[first + 4 * stride];
        return (std::abs(sum) / 256 - rounding.of(middle) - excused(first, place)) /
               (relative ? middle : 1);
    };
    const std::size_t span = std::min<std::size_t>(16, count - 8);
    double largest = 0;
    for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
        if (place % 4 == 0 && place + span + 8 <= count) {
            double least = amplitude(node, place);
            for (std::size_t i = 1; i < span && least > largest; ++i) {
                least = std::min(least, amplitude(node + i * stride, place + i));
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
    const Snapshot none;
    const Snapshot& cruder = snapshot.cruder ? *snapshot.cruder : none;
    Checkerboard found = {lasting_zigzag(snapshot.grid, axis, snapshot.density, cruder.density,
                                         snapshot.density_rounding, true)};
    for (std::size_t i = 0; i < 3; ++i) {
        found.velocity =
            std::max(found.velocity,
                     lasting_zigzag(snapshot.grid, axis, snapshot.velocity.at(i),
                                    cruder.velocity.at(i), snapshot.velocity_rounding, false));
    }
    return found;
}

} // namespace phasecheck
