#include "catalogue/pseudopotential/physical_velocity.hpp"

#include "measure/axes.hpp"
#include "measure/estimate.hpp"
#include "measure/line.hpp"
#include "measure/totals.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// A field and its neighbours along one axis, with these weights. Ends that do not join are
/// mirrors.
std::vector<double> combined(const Grid& grid, const std::vector<double>& field, std::size_t axis,
                             const std::array<double, 3>& weights, bool joined) {
    const std::size_t stride = stride_of(grid, axis);
    const std::size_t last = grid.count(axis) - 1;
    const std::size_t across = joined ? last * stride : 0;
    std::vector<double> result(field.size());
    for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
        result[node] = weights[0] * field[place == 0 ? node + across : node - stride] +
                       weights[1] * field[node] +
                       weights[2] * field[place == last ? node - across : node + stride];
    });
    return result;
}

/// Σ w c f(x + c) along an axis. Across it, both lattices add a sixth of each second difference.
std::vector<double> lattice_slope(const Grid& grid, const std::vector<double>& field,
                                  std::size_t axis, const std::array<bool, 3>& joined) {
    const std::vector<double> plain =
        combined(grid, field, axis, {-1.0 / 6, 0, 1.0 / 6}, joined.at(axis));
    std::vector<double> slope = plain;
    for (std::size_t other = 0; other < 3; ++other) {
        if (other != axis) {
            const std::vector<double> bend =
                combined(grid, plain, other, {1.0 / 6, -1.0 / 3, 1.0 / 6}, joined.at(other));
            std::ranges::transform(slope, bend, slope.begin(), std::plus<>());
        }
    }
    return slope;
}

} // namespace

void remove_force_share(const PseudopotentialFluid& fluid, double share, Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    if (!std::ranges::all_of(snapshot.density, [&](double rho) { return fluid.has_psi(rho); })) {
        return;
    }
    const std::vector<double> psi =
        column(snapshot.density, 0, [&](double rho) { return fluid.psi(rho); });
    const std::vector<double> square = column(psi, 0, [](double each) { return each * each; });
    const std::size_t along = main_axis(snapshot);
    std::array<bool, 3> joined = {true, true, true};
    joined.at(along) = flatten(snapshot).ends_join;
    // A user who names a single component means the one along the flow.
    const bool single = count_velocities(snapshot) == 1;
    const double beta = fluid.scheme().beta;
    for (std::size_t component = 0; component < 3; ++component) {
        std::vector<double>& velocity = snapshot.velocity.at(component);
        if (velocity.empty()) {
            continue;
        }
        const std::vector<double> of_psi =
            lattice_slope(grid, psi, single ? along : component, joined);
        const std::vector<double> of_square =
            lattice_slope(grid, square, single ? along : component, joined);
        for (std::size_t node = 0; node < velocity.size(); ++node) {
            const double force =
                -fluid.G() * (beta * psi[node] * of_psi[node] + (1 - beta) * of_square[node] / 2);
            velocity[node] -= share * force / snapshot.density[node];
        }
    }
    // The force holds the density's rounding.
    const auto extremes = std::ranges::minmax(snapshot.density);
    snapshot.velocity_rounding.absolute +=
        std::abs(share) * snapshot.density_rounding.of(extremes.max) / extremes.min;
}

} // namespace phasecheck
