// The measures that sweep a grid in vectors and on threads, against their definitions node by node.

#include "measure/axes.hpp"
#include "measure/change.hpp"
#include "measure/gradient.hpp"
#include "measure/line.hpp"
#include "phasecheck/base/work.hpp"
#include "support/catch.hpp"

#include <random>

using namespace phasecheck;
using Catch::Matchers::WithinRel;

namespace {

Snapshot noisy(const std::array<std::size_t, 3>& counts, unsigned seed) {
    Snapshot snapshot;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t i = 1; i < counts[axis]; ++i) {
            snapshot.grid.axes[axis].push_back(0.5 * static_cast<double>(i));
        }
    }
    std::minstd_rand random(seed);
    for (std::vector<double>* field : {&snapshot.density, &snapshot.velocity[1]}) {
        field->resize(snapshot.grid.size());
        std::ranges::generate(*field,
                              [&] { return 1 + static_cast<double>(random() % 4096) / 4096; });
    }
    return snapshot;
}

/// The largest, over all windows that start at a fourth place, of the least eighth difference.
double plain_zigzag(const Grid& grid, const std::vector<double>& field, std::size_t axis) {
    constexpr std::array<double, 9> weights = {1, -8, 28, -56, 70, -56, 28, -8, 1};
    const std::size_t span = std::min<std::size_t>(16, grid.count(axis) - 8);
    double largest = 0;
    for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
        double least = place % 4 == 0 && place + span + 8 <= grid.count(axis) ? 1e9 : 0;
        for (std::size_t i = 0; i < span && least > 0; ++i) {
            double sum = 0;
            for (std::size_t k = 0; k < weights.size(); ++k) {
                sum += weights[k] * field[node + (i + k) * stride_of(grid, axis)];
            }
            least = std::min(least, std::abs(sum) / 256);
        }
        largest = std::max(largest, least);
    });
    return largest;
}

} // namespace

TEST_CASE("the search for a checkerboard misses no window") {
    for (const std::size_t count : {9, 23, 24, 27, 28, 39, 40, 57}) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            std::array<std::size_t, 3> counts = {2, 2, 2};
            counts[axis] = count;
            for (unsigned seed = 1; seed < 6; ++seed) {
                const Snapshot snapshot = noisy(counts, seed);
                CHECK(find_checkerboard(snapshot, axis).velocity ==
                      plain_zigzag(snapshot.grid, snapshot.velocity[1], axis));
            }
        }
    }
}

TEST_CASE("sums over a large grid are their definitions, with the same bits on any threads") {
    const Snapshot before = noisy({67, 71, 89}, 1);
    const Snapshot after = noisy({67, 71, 89}, 2);
    const Grid& grid = after.grid;
    const auto measured = [&](int threads) {
        const WorkScope work(threads);
        const FieldChange change = change_between(before, after, 2);
        return std::array{change.size,
                          change.mass,
                          change.peak,
                          change.shift[1],
                          plane_averages(grid, after.density, 1)[70],
                          total_variation(after, density_field),
                          gradient_energy(after, density_field)};
    };
    std::array<double, 6> plain = {};
    double steps = 0;
    double overlaps = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t stride = stride_of(grid, axis);
        const std::size_t last = grid.count(axis) - 1;
        for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
            const double step = after.density[node] - before.density[node];
            for (const Snapshot* each : {&before, &after}) {
                if (place > 0 && place < last) {
                    const double overlap =
                        step * (each->density[node - stride] - each->density[node + stride]);
                    overlaps += std::abs(overlap);
                    plain[3] += axis == 1 ? overlap : 0;
                }
            }
            plain[5] += std::abs(after.density[node] -
                                 after.density[place > 0 ? node - stride : node + last * stride]) /
                        4;
            if (axis == 1) {
                const double rho = std::max(after.density[node], before.density[node]);
                const double kick =
                    std::abs(after.velocity[1][node] - before.velocity[1][node]) / 2;
                steps += std::abs(step) / 8;
                plain[0] += (std::abs(step) + rho * kick) / 8;
                plain[1] += step / 8;
                plain[2] = std::max({plain[2], std::abs(step) / rho, kick});
                plain[4] += place == 70 ? after.density[node] / (67 * 89) : 0;
            }
        });
    }
    plain[3] *= steps / overlaps;
    const auto alone = measured(1);
    for (std::size_t i = 0; i < plain.size(); ++i) {
        CHECK_THAT(alone[i], WithinRel(plain[i], 1e-9));
    }
    CHECK(measured(3) == alone);
}
