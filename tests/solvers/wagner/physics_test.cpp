#include "problems.hpp"
#include "support/catch.hpp"

#include "phasecheck/reference/droplet.hpp"
#include "phasecheck/reference/lagrange.hpp"
#include "phasecheck/reference/linear_wave.hpp"

#include <numeric>

// Expected values come from reference/, which shares no numerics with the solver.
using namespace phasecheck;
using namespace phasecheck::wagner::testing;

namespace {

/// Where the density first rises through the mean of the saturation densities.
double front_position(const Snapshot& snapshot, const Fluid& fluid) {
    const std::vector<double>& x = snapshot.grid.axes[0];
    const double mid = fluid.saturation().mid_density();
    const auto dense = [&](double density) { return density > mid; };
    double position = x.at(std::find_if(snapshot.density.begin(), snapshot.density.end(), dense) -
                           snapshot.density.begin());
    for (int iteration = 0; iteration < 8; ++iteration) {
        const ValueAndSlope there = interpolate_locally(x, snapshot.density, position, 8);
        position -= (there.value - mid) / there.slope;
    }
    return position;
}

double speed(const Snapshot& from, const Snapshot& to, const Fluid& fluid) {
    return (front_position(to, fluid) - front_position(from, fluid)) / (to.time - from.time);
}

double last_speed_error(const Problem& problem, double pressure_fraction) {
    const std::vector<Snapshot> run = snapshots_of(problem);
    return speed(run[run.size() - 2], run.back(), problem.fluid) /
               exact_viscous_front(problem.fluid, pressure_fraction).speed -
           1;
}

double speed_error(const Condition& condition, double resolution, int round_trips) {
    return last_speed_error(followed_front(condition, resolution, round_trips),
                            condition.pressure_fraction);
}

double mass(const Snapshot& snapshot) {
    return std::accumulate(snapshot.density.begin(), snapshot.density.end(), 0.0L);
}

double fastest(const Snapshot& snapshot) {
    double largest = 0;
    for (const std::vector<double>& component : snapshot.velocity) {
        largest =
            std::max(largest, largest_difference(component, std::vector<double>(component.size())));
    }
    return largest;
}

Problem slab(const Fluid& fluid, double resolution, int widths) {
    const double length = widths * fluid.interface_width();
    const Saturation& saturation = fluid.saturation();
    return resting(fluid, resolution, std::lround(widths * resolution), 1, [&](double x, double) {
        return saturation.vapour_density +
               saturation.density_jump() * step(fluid, length / 4 - std::abs(x - length / 2));
    });
}

} // namespace

TEST_CASE("a front moves within 0.5% of the exact speed at 10 cells") {
    const Condition condition = GENERATE(
        landau(2, 0.99, 6.4), landau(8, 0.7, 0.025), landau(32, 0.9, 0.025), landau(128, 0.95, 0.5),
        landau(8, 1.02, 1), Condition{{.eos = "van-der-waals", .temperature = 0.9}, 0.97, 1},
        Condition{{.eos = "peng-robinson", .temperature = 0.8}, 0.97, 1});
    CAPTURE(condition.fluid.eos, condition.pressure_fraction, condition.viscosity);
    CHECK(std::abs(speed_error(condition, 10, 9)) < 5e-3);
}

TEST_CASE("every viscosity law gives its own exact speed") {
    Condition condition = landau(8, 0.95, 1);
    condition.stress.law =
        GENERATE(ViscosityLaw::dynamic, ViscosityLaw::per_phase, ViscosityLaw::per_phase_dynamic);
    condition.stress.liquid_ratio = GENERATE(0.1, 3.0);
    CAPTURE(to_string(condition.stress.law), condition.stress.liquid_ratio);
    CHECK(std::abs(speed_error(condition, 10, 10)) < 2e-3);
}

TEST_CASE("a nearly inviscid front is stable on a coarse grid") {
    const Condition condition =
        GENERATE(landau(8, 0.9, 1e-4), landau(32, 0.95, 1e-4), landau(2, 0.97, 1e-4));
    CHECK(std::abs(speed_error(condition, 5, 20)) < 3e-3);
}

TEST_CASE("the speed converges at second order") {
    // The first is so slow that a filter of fixed strength would show.
    const Condition condition = GENERATE(landau(32, 0.99, 6.4), landau(8, 0.9, 1));
    const double coarse = speed_error(condition, 5, 7);
    const double fine = speed_error(condition, 10, 7);
    CHECK_THAT(std::log2(coarse / fine), WithinAbs(2, 0.02));
}

TEST_CASE("moving the grid does not disturb the front") {
    Problem problem = followed_front(landau(8, 0.9, 1), 10, 10);
    problem.output_times = even_times(problem.output_times.back(), 200);
    const std::vector<Snapshot> run = snapshots_of(problem);
    REQUIRE(run.back().grid.axes[0][0] - run[160].grid.axes[0][0] > 5 * problem.spacing);
    const double mean = speed(run[160], run.back(), problem.fluid);
    for (std::size_t i = 160; i + 1 < run.size(); ++i) {
        CHECK_THAT(speed(run[i], run[i + 1], problem.fluid), WithinRel(mean, 1e-6));
    }
}

TEST_CASE("the damped zones keep clear of two fronts on a fixed grid") {
    const Fluid fluid = starred_fluid(landau(8, 0.9, 0.2));
    Problem problem = slab(fluid, 5, 80);
    problem.boundaries = {{{BoundaryKind::open, 1}, {BoundaryKind::open, 1}}};
    problem.aids = {7 * fluid.interface_width(), 7 * fluid.interface_width()};
    // Each front crosses more than its clearance.
    const double crossing = fluid.interface_width() / exact_viscous_front(fluid, 0.9).speed;
    problem.output_times = {0, 12 * crossing, 13 * crossing};
    CHECK(std::abs(last_speed_error(problem, 0.9)) < 1e-2);
}

TEST_CASE("D2Q9 and D1Q3 agree to rounding on a flat front") {
    const Condition condition = landau(8, 0.9, 0.1);
    const Snapshot line = snapshots_of(followed_front(condition, 5, 3)).back();
    const Problem problem = followed_front(condition, 5, 3, 0, GENERATE(1, 3));
    Snapshot sheet = snapshots_of(problem, {.lattice = WagnerLattice::d2q9}).back();
    REQUIRE(line.grid.axes[0][0] > 10 * problem.spacing);
    CHECK(sheet.time == line.time);
    CHECK(sheet.grid.axes[0] == line.grid.axes[0]);
    sheet.density.resize(line.density.size());
    sheet.velocity[0].resize(line.density.size());
    CHECK(largest_difference(sheet.density, line.density) < 1e-10);
    CHECK(largest_difference(sheet.velocity[0], line.velocity[0]) < 1e-10);
}

TEST_CASE("small waves follow the linearised equations") {
    const Fluid fluid = starred_fluid(landau(8, 1, GENERATE(0.02, 1.0)));
    const Saturation& saturation = fluid.saturation();
    // Vapour, the middle of the spinodal, and liquid.
    const double share = GENERATE(0.0, 0.5, 1.0);
    const double density = saturation.vapour_density + share * saturation.density_jump();
    // In two dimensions the wave runs along the diagonal.
    const std::size_t ny = GENERATE(1, 80);
    const double k = 2 * std::numbers::pi / (16 * fluid.interface_width());
    constexpr double amplitude = 1e-6;
    Problem problem = resting(fluid, 5, 80, ny, [&](double x, double y) {
        return density * (1 + amplitude * std::cos(k * (x + y)));
    });
    const LinearWave wave = linear_wave(fluid, density, ny > 1 ? std::numbers::sqrt2 * k : k);
    problem.output_times = even_times(3 / std::sqrt(std::abs(wave.stiffness)), 6);
    for (const Snapshot& snapshot : snapshots_of(problem)) {
        const double expected = wave.responses(snapshot.time)[0];
        CAPTURE(fluid.viscosity().vapour, density, ny, snapshot.time);
        CHECK_THAT((snapshot.density[0] / density - 1) / amplitude,
                   WithinAbs(expected, 0.01 * std::max(1.0, expected)));
    }
}

TEST_CASE("a slab comes to rest at the Maxwell densities, with its mass kept") {
    const Fluid fluid = starred_fluid({{.eos = "van-der-waals", .temperature = 0.85}, 1, 2});
    Problem problem = slab(fluid, 5, 60);
    const BoundaryKind kind = GENERATE(BoundaryKind::periodic, BoundaryKind::wall);
    problem.boundaries = {{{kind}, {kind}}};
    problem.output_times = {0, 8000};
    const Snapshot last = snapshots_of(problem).back();
    // Half a unit in the last place for each of its 242,000 steps.
    CHECK_THAT(mass(last), WithinRel(mass(problem.initial), 242e3 * 0x1p-53));
    CHECK_THAT(last.density.front(), WithinRel(fluid.saturation().vapour_density, 1e-6));
    CHECK_THAT(last.density[150], WithinRel(fluid.saturation().liquid_density, 1e-6));
    CHECK(fastest(last) < 1e-10);
}

TEST_CASE("a drop settles at the exact densities, with no spurious currents") {
    const Fluid fluid = starred_fluid(landau(4, 1, 1));
    const double width = fluid.interface_width();
    const Droplet start = exact_droplet(fluid, 7 * width);
    constexpr std::size_t nodes = 112;
    constexpr std::size_t middle = nodes / 2;
    Problem problem = resting(fluid, 4, nodes, nodes, [&](double x, double y) {
        return start.density(std::hypot(x - 14 * width, y - 14 * width));
    });
    problem.output_times = {0, 1000};
    const Snapshot last = snapshots_of(problem).back();
    CHECK_THAT(mass(last), WithinRel(mass(problem.initial), 1e-12));
    CHECK_THAT(fluid.eos().pressure(last.density[last.grid.index(middle, middle)]) -
                   fluid.eos().pressure(last.density[0]),
               WithinRel(start.pressure_jump, 5e-3));
    CHECK(fastest(last) < 1e-7);
}
