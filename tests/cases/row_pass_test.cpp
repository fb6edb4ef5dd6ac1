// The judges' passes over whole fields, against their definitions node by node.

#include "measure/axes.hpp"
#include "measure/cuts.hpp"
#include "measure/gradient.hpp"
#include "measure/line.hpp"
#include "measure/measures.hpp"
#include "measure/radial.hpp"
#include "measure/row_pass.hpp"
#include "measure/totals.hpp"
#include "support/catch.hpp"

#include <random>

using namespace phasecheck;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

namespace {

using NodeCounts = std::array<std::size_t, 3>;

/// Values from 1 to 2, with no velocity along y. The nodes draw apart by `stretch`.
Snapshot random_fields(const NodeCounts& counts, double stretch = 0) {
    Snapshot snapshot;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t i = 1; i < counts[axis]; ++i) {
            const auto place = static_cast<double>(i);
            snapshot.grid.axes[axis].push_back(0.1 * place * (1 + stretch * place));
        }
    }
    std::minstd_rand random(7);
    for (const std::size_t field : {density_field, velocity_field(0), velocity_field(2)}) {
        std::vector<double>& values = numbered_field(snapshot, field);
        values.resize(snapshot.grid.size());
        std::ranges::generate(values,
                              [&] { return 1 + static_cast<double>(random() % 999) / 999; });
    }
    return snapshot;
}

double plain_integral(const Grid& grid, const NodeWidths& widths,
                      const std::function<double(std::size_t)>& value) {
    double sum = 0;
    for (std::size_t node = 0; node < grid.size(); ++node) {
        const auto [i, j, k] = places_of(grid, node);
        sum += widths[0][i] * widths[1][j] * widths[2][k] * value(node);
    }
    return sum;
}

} // namespace

TEST_CASE("integrals are the sums over the nodes, on even and stretched grids") {
    for (const NodeCounts& counts : {NodeCounts{43, 41, 47}, {19, 13, 1}, {21, 1, 1}, {1, 9, 4}}) {
        for (const double stretch : {0.0, 0.02}) {
            const Snapshot snapshot = random_fields(counts, stretch);
            const Grid& grid = snapshot.grid;
            const std::vector<double>& rho = snapshot.density;
            const std::vector<double>& u = snapshot.velocity[0];
            const std::vector<NodeWidths> rules = {integration_widths(grid, EndRule::whole),
                                                   integration_widths(grid, EndRule::half),
                                                   integration_widths(grid, EndRule::excluded)};
            const auto near = [&](std::size_t rule, const auto& value) {
                return WithinRel(plain_integral(grid, rules[rule], value), 1e-11);
            };
            const std::vector<double> masses = integrals(snapshot, density_field, rules);
            for (std::size_t rule = 0; rule < rules.size(); ++rule) {
                CHECK_THAT(masses[rule], near(rule, [&](std::size_t n) { return rho[n]; }));
            }
            CHECK_THAT(integral_of_product(snapshot, density_field, velocity_field(0), rules[1]),
                       near(1, [&](std::size_t n) { return rho[n] * u[n]; }));
            const auto energy = [](double density) { return density * std::log(density); };
            CHECK_THAT(integral_of(snapshot, energy),
                       near(0, [&](std::size_t n) { return energy(rho[n]); }));

            const auto square = [&](std::size_t n) {
                return std::pow(u[n] - 1.25, 2) + std::pow(snapshot.velocity[2][n] + 1, 2);
            };
            double largest = 0;
            for (std::size_t node = 0; node < grid.size(); ++node) {
                largest = std::max(largest, square(node));
            }
            const Motion motion = motion_of(snapshot, {1.25, 9, -1});
            CHECK_THAT(motion.squared_speed, WithinRel(largest, 1e-14));
            CHECK_THAT(motion.energy,
                       near(0, [&](std::size_t n) { return rho[n] * square(n) / 2; }));
        }
    }
}

TEST_CASE("the gradient's energy is exact for a cubic") {
    for (const NodeCounts& counts : {NodeCounts{23, 9, 5}, {5, 12, 1}, {30, 4, 1}}) {
        Snapshot snapshot = random_fields(counts, 0.02);
        const Grid& grid = snapshot.grid;
        const auto sum_at = [&](std::size_t node) {
            const auto [i, j, k] = places_of(grid, node);
            return grid.axes[0][i] - 2 * grid.axes[1][j] + 3 * grid.axes[2][k];
        };
        for (std::size_t node = 0; node < grid.size(); ++node) {
            snapshot.density[node] = std::pow(sum_at(node), 3);
        }
        const auto exact = [&](std::size_t node) {
            return 9 * std::pow(sum_at(node), 4) * (counts[2] > 1 ? 14 : 5);
        };
        CHECK_THAT(gradient_energy(snapshot, density_field),
                   WithinRel(plain_integral(grid, cell_widths(grid), exact), 1e-10));
    }
}

TEST_CASE("a remembered motion is that of the snapshot and the frame asked for") {
    Snapshot snapshot = random_fields({12, 10, 1});
    Measures measures;
    for (const double fastest : {5.0, 7.0, 9.0}) {
        snapshot.velocity[2].clear();
        snapshot.velocity[0][37] = fastest;
        measures.measure(snapshot, {});
        const Measures::Use known(measures);
        CHECK(largest_speed(snapshot) == fastest);
        if (fastest > 5) {
            CHECK(largest_speed(snapshot, {1, 0, 0}) == fastest - 1);
        }
    }
}

TEST_CASE("every pair of nodes across a level is a cut") {
    Snapshot snapshot = random_fields({43, 41, 47});
    const Grid& grid = snapshot.grid;
    std::vector<double>& rho = snapshot.density;
    for (const double level : {1.5, 2.5}) { // few planes reach the second
        rho.front() = rho.back() = rho[grid.index(20, 30, 17)] = 3;
        const auto cuts = find_cuts(snapshot, density_field, level);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t stride = stride_of(grid, axis);
            std::vector<Cut> plain;
            for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
                if (place + 1 < grid.count(axis) &&
                    (rho[node] < level) != (rho[node + stride] < level)) {
                    plain.push_back({places_of(grid, node), {rho[node], rho[node + stride]}});
                }
            });
            REQUIRE(plain.size() >= 4);
            CHECK(std::ranges::equal(cuts[axis], plain, [](const Cut& a, const Cut& b) {
                return a.first == b.first && a.values == b.values;
            }));
        }
    }
}

TEST_CASE("one node that is off a round profile is found wherever it lies") {
    Snapshot snapshot = random_fields({43, 41, 47});
    const Grid& grid = snapshot.grid;
    const std::array periods = {4.3, 4.1, 4.7};
    const std::array centre = {0.33, 2.01, 4.4};
    const RadialProfile profile = {
        [](double r) { return 3 - std::tanh(8 * (r - 1.5)); }, 2, {0.3, 2.7}};
    for (std::size_t node = 0; node < grid.size(); ++node) {
        const NodeCounts at = places_of(grid, node);
        snapshot.density[node] = 2;
        for (int image = 0; image < 27; ++image) {
            const auto offset = [&](std::size_t axis, int shift) {
                return grid.axes[axis][at[axis]] - centre[axis] + (shift % 3 - 1) * periods[axis];
            };
            const double r =
                std::hypot(offset(0, image), offset(1, image / 3), offset(2, image / 9));
            snapshot.density[node] += r < 3.5 ? profile.at(r) - 2 : 0;
        }
    }
    NodeDistances distances(grid, centre, periods, {0, 1, 2});
    distances.count_images();
    const auto departure = [&](std::size_t node, double off) {
        Snapshot spoilt = snapshot;
        spoilt.density[node] += off;
        return distances.largest_departure(spoilt, density_field, profile);
    };
    CHECK(departure(0, 0) < 1e-12);
    std::minstd_rand random(3);
    for (int trial = 0; trial < 40; ++trial) {
        const std::size_t node = trial == 0 ? grid.size() - 1 : random() % grid.size();
        CHECK_THAT(departure(node, trial % 2 == 0 ? 1e-5 : -1e-5), WithinAbs(1e-5, 1e-12));
    }
    distances.confine(0, 5, 40);
    CHECK(std::max(departure(grid.index(4, 7, 7), 1), departure(grid.index(40, 7, 7), 1)) < 1e-12);
    CHECK(std::min(departure(grid.index(5, 7, 7), 1), departure(grid.index(39, 7, 7), 1)) > 0.9);
}

TEST_CASE("a sample of a large grid favours no plane, and no colour of a checkerboard") {
    for (const NodeCounts& counts : {NodeCounts{64, 64, 64}, {45, 63, 60}, {600, 512, 1}}) {
        const Grid grid = random_fields(counts).grid;
        const std::vector<std::size_t> nodes = NodeDistances(grid, {}, {}, {0}).sample(1e9, 6000);
        const auto count = static_cast<double>(nodes.size());
        CHECK_THAT(count, WithinRel(6000, 0.15));
        std::array<double, 4> means = {};
        for (const std::size_t node : nodes) {
            const NodeCounts at = places_of(grid, node);
            for (std::size_t axis = 0; axis < 3; ++axis) {
                means[axis] += (static_cast<double>(at[axis]) + 0.5) /
                               static_cast<double>(counts[axis]) / count;
            }
            means[3] += static_cast<double>((at[0] + at[1] + at[2]) % 2) / count;
        }
        // Source: three standard errors of 3000 places that are uniform from 0 to 1.
        for (const double mean : means) {
            CHECK_THAT(mean, WithinAbs(0.5, 3 / std::sqrt(12.0 * 3000)));
        }
    }
}

TEST_CASE("a field varies along an axis though all its planes have the same extremes") {
    Snapshot snapshot = random_fields({16, 16, 9});
    for (std::size_t node = 0; node < snapshot.grid.size(); ++node) {
        const auto [i, j, k] = places_of(snapshot.grid, node);
        snapshot.density[node] = (i + j) % 16 < 8 ? 1 : 2;
    }
    CHECK(varies_along(snapshot, density_field, 0, 0.5));
    CHECK(varies_along(snapshot, density_field, 1, 0.5));
    CHECK_FALSE(varies_along(snapshot, density_field, 2, 0.5));
}
