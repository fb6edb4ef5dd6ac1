#pragma once

#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/front.hpp"
#include "phasecheck/solvers/wagner.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

// Problems for the tests and benchmarks of the Wagner solver, in starred units.
namespace phasecheck::wagner::testing {

inline Condition landau(double ratio, double pressure_fraction, double viscosity) {
    return {{.density_ratio = ratio}, pressure_fraction, viscosity};
}

/// From 0 well below zero to 1 well above it, in the shape of a Landau interface.
inline double step(const Fluid& fluid, double distance) {
    return (1 + std::tanh(distance / (std::numbers::sqrt2 * fluid.interface_width()))) / 2;
}

/// A periodic problem at rest, with the density that `density(x, y)` gives.
template <class Density>
Problem resting(const Fluid& fluid, double cells_per_width, std::size_t nx, std::size_t ny,
                const Density& density) {
    Problem problem = {"test", fluid, fluid.interface_width() / cells_per_width};
    Snapshot& initial = problem.initial;
    initial.grid = uniform_grid(nx, ny, problem.spacing);
    for (const double y : initial.grid.axes[1]) {
        for (const double x : initial.grid.axes[0]) {
            initial.density.push_back(density(x, y));
        }
    }
    for (int axis = 0; axis < problem.dimensions(); ++axis) {
        initial.velocity[axis].resize(initial.grid.size());
    }
    return problem;
}

inline std::vector<double> even_times(double end, int intervals) {
    std::vector<double> times(intervals + 1);
    for (int i = 0; i <= intervals; ++i) {
        times[i] = end * i / intervals;
    }
    return times;
}

/// A followed front with 12ξ of vapour, which starts from a tanh at 0.8 of the exact speed. There
/// is one output for each round trip of sound through the vapour.
inline Problem followed_front(const Condition& condition, double cells_per_width, int round_trips,
                              std::size_t nx = 0, std::size_t ny = 1) {
    const Fluid fluid = starred_fluid(condition);
    const Front exact = exact_viscous_front(fluid, condition.pressure_fraction);
    const double width = fluid.interface_width();
    const auto density = [&](double x, double /*y*/) {
        return std::lerp(exact.vapour_density, exact.liquid_density, step(fluid, x - 12 * width));
    };
    Problem problem = resting(fluid, cells_per_width,
                              nx > 0 ? nx : std::lround(37 * cells_per_width), ny, density);
    std::transform(problem.initial.density.begin(), problem.initial.density.end(),
                   problem.initial.velocity[0].begin(),
                   [&](double rho) { return 0.8 * exact.velocity_at_density(rho); });
    problem.boundaries = {{{BoundaryKind::open, exact.vapour_density}, {BoundaryKind::wall}}};
    problem.aids = {7 * width, 7 * width, true};
    problem.output_times =
        even_times(round_trips * 24 * width / fluid.sound_speed(exact.vapour_density), round_trips);
    return problem;
}

inline std::vector<Snapshot> snapshots_of(const Problem& problem, const WagnerOptions& options = {},
                                          const SolveContext& context = {}) {
    std::vector<Snapshot> snapshots;
    const auto keep = [&](const Snapshot& snapshot) {
        snapshots.push_back(snapshot);
        return Next::more;
    };
    make_wagner_solver(options)->solve(problem, keep, context);
    return snapshots;
}

/// Infinite if the sizes differ or a value is NaN.
inline double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
    if (a.size() != b.size()) {
        return INFINITY;
    }
    double largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const double difference = std::abs(a[i] - b[i]);
        largest = std::isnan(difference) ? INFINITY : std::max(largest, difference);
    }
    return largest;
}

} // namespace phasecheck::wagner::testing
