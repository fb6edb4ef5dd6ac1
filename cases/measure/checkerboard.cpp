#include "measure/checkerboard.hpp"

#include "measure/axes.hpp"
#include "measure/measures.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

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

/// One field's zigzag along an axis. A window starts at every fourth place, and its zigzag is the
/// least of the amplitudes from there on.
struct Zigzag {
    const Grid& grid;
    std::size_t axis;
    const std::vector<double>& offsets;
    const std::vector<double>& field;
    const std::vector<double>& cruder; ///< the field as less accurate samples of a mesh have it
    Rounding rounding;
    bool relative;
    std::size_t count = grid.count(axis);
    std::size_t stride = stride_of(grid, axis);
    std::size_t span = std::min<std::size_t>(16, count - 8);

    [[gnu::always_inline]] static double eighth_difference(const double* at, std::size_t stride) {
        const auto pair = [&](std::size_t k) { return at[k * stride] + at[(8 - k) * stride]; };
        return (pair(0) + stencil[1] * pair(1)) + (stencil[2] * pair(2) + stencil[3] * pair(3)) +
               stencil[4] * at[4 * stride];
    }

    /// Before any excuse.
    double plain_amplitude(std::size_t first) const {
        return std::abs(eighth_difference(&field[first], stride)) / 256 -
               rounding.of(field[first + 4 * stride]);
    }

    /// A smooth field zigzags too, where its nodes are irregular or are samples of a mesh.
    double excused(std::size_t first, std::size_t place) const {
        const std::vector<double>& x = grid.axes[axis];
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
    }

    double scale(std::size_t first) const { return relative ? field[first + 4 * stride] : 1; }

    /// An eighth difference up to this, of the middle value, gives no amplitude above `largest`.
    Rounding harmless_difference(double largest) const {
        constexpr double factor = 256 * (1 - 1e-12);
        return {factor * (rounding.relative + (relative ? largest : 0)),
                factor * (rounding.of(0) + (relative ? 0 : largest))};
    }

    [[gnu::always_inline]] static bool exceeds(const double* at, std::size_t stride,
                                               const Rounding& harmless) {
        return std::abs(eighth_difference(at, stride)) > harmless.of_mean(at[4 * stride]);
    }

    /// Of the four windows that hold the four amplitudes from this place on.
    [[gnu::noinline]] double largest_around(std::size_t node, std::size_t place,
                                            double largest) const {
        for (std::size_t i = 1; i < std::min<std::size_t>(span, 4); ++i) {
            if (!exceeds(&field[node + i * stride], stride, harmless_difference(largest))) {
                return largest;
            }
        }
        for (std::size_t back = 0; back <= std::min<std::size_t>(place, 12); back += 4) {
            double least =
                place - back + span + 8 <= count ? std::numeric_limits<double>::infinity() : 0;
            for (std::size_t i = 0; i < span && least > largest; ++i) {
                const std::size_t first = node + i * stride - back * stride;
                least =
                    std::min(least, (plain_amplitude(first) - excused(first, place + i - back)) /
                                        scale(first));
            }
            largest = std::max(largest, least);
        }
        return largest;
    }

    /// Every window holds one of each sixteenth place, so most are ruled out by one amplitude. That
    /// is taken when a sweep reaches the last of its rows.
    double largest_in(const RowRange& rows, double largest) const {
        const std::size_t first_place = span == 16 ? 12 : 0;
        const std::size_t last_place = first_place + count - span - 8;
        const std::size_t length = grid.count(0);
        for_each_row(rows, [&](std::size_t j, std::size_t k) {
            const std::size_t row = grid.index(0, j, k);
            const std::size_t reached = axis == 1 ? j : k;
            const double* const values = field.data();
            const Rounding harmless = harmless_difference(largest);
            if (axis == 0) {
                for (std::size_t place = first_place; place <= last_place; place += 16) {
                    if (exceeds(values + row + place, 1, harmless)) [[unlikely]] {
                        largest = largest_around(row + place, place, largest);
                    }
                }
            } else if (reached >= 8 && reached - 8 <= last_place &&
                       (reached - 8) % 16 == first_place) {
                const std::size_t step = stride;
                for (std::size_t node = row - 8 * step; node < row - 8 * step + length; ++node) {
                    if (exceeds(values + node, step, harmless)) [[unlikely]] {
                        largest = largest_around(node, reached - 8, largest);
                    }
                }
            }
        });
        return largest;
    }
};

} // namespace

double Checkerboard::size_in(const Fluid& fluid) const {
    return std::max(density, velocity / fluid.sound_speed(fluid.saturation().vapour_density));
}

CheckerboardSearch::CheckerboardSearch(const Snapshot& snapshot, std::size_t axis,
                                       const Sweep& sweep)
    : snapshot_(snapshot), axis_(axis), offsets_(irregularity(snapshot.grid.axes.at(axis))),
      parts_(sweep.parts()) {}

Sweep::Gauge CheckerboardSearch::gauge() {
    return [this]() -> Sweep::Visitor {
        static const Snapshot none;
        const Snapshot& cruder = snapshot_.cruder ? *snapshot_.cruder : none;
        const Grid& grid = snapshot_.grid;
        std::vector<Zigzag> zigzags;
        for (std::size_t n = 0; n < 4 && grid.count(axis_) >= stencil.size(); ++n) {
            if (const std::vector<double>& field = numbered_field(snapshot_, n);
                field.size() == grid.size()) {
                zigzags.push_back(
                    {grid, axis_, offsets_, field, numbered_field(cruder, n),
                     n == 0 ? snapshot_.density_rounding : snapshot_.velocity_rounding, n == 0});
            }
        }
        // A thread goes on from what it has found, which rules out more and changes no maximum.
        return [this, zigzags, found = Checkerboard()](std::size_t part,
                                                       const RowRange& rows) mutable {
            for (const Zigzag& zigzag : zigzags) {
                double& largest = zigzag.relative ? found.density : found.velocity;
                largest = zigzag.largest_in(rows, largest);
            }
            parts_[part] = found;
        };
    };
}

Checkerboard CheckerboardSearch::result() const {
    return {std::ranges::max(parts_, {}, &Checkerboard::density).density,
            std::ranges::max(parts_, {}, &Checkerboard::velocity).velocity};
}

Checkerboard find_checkerboard(const Snapshot& snapshot, std::size_t axis) {
    std::optional<Checkerboard> unshared;
    std::optional<Checkerboard>* known = Measures::checkerboard_in_use(snapshot, axis);
    std::optional<Checkerboard>& found = known != nullptr ? *known : unshared;
    if (!found) {
        const Sweep sweep(snapshot.grid);
        CheckerboardSearch search(snapshot, axis, sweep);
        sweep.run({search.gauge()});
        found = search.result();
    }
    return *found;
}

} // namespace phasecheck
