#include "catalogue/two_fluids/bulks.hpp"

#include "measure/axes.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {

double room_around(const RoundDrop& drop) {
    return drop.distances.of(drop.distances.farthest_node()) - drop.ball.radius;
}

Bulks::Bulks(const Fractions& fractions, const RoundDrop& drop, std::size_t pressure)
    : fractions_(fractions), drop_(drop) {
    const NodeDistances& distances = drop.distances;
    const double radius = drop.ball.radius;
    // At 2.5 W the tanh's tail is under 5e-5.
    const double clear = 2.5 * drop.profile.thickness;
    const double inner =
        radius - std::min(clear, 0.85 * (radius - distances.of(distances.nearest_node())));
    const double outer = radius + std::min(clear, 0.85 * room_around(drop));
    const auto take = [&](Bulk& bulk, double from, double to, std::size_t surest) {
        bulk.nodes = distances.sample(to, 6000);
        std::erase_if(bulk.nodes, [&](std::size_t node) {
            const double distance = distances.of(node);
            return distance < from || distance > to;
        });
        if (bulk.nodes.empty()) {
            bulk.nodes = {surest};
        }
        bulk.c = fractions.at(bulk.nodes);
        bulk.pressures = values_at(fractions.snapshot, pressure, bulk.nodes);
    };
    take(bulks_[0], 0, inner, distances.nearest_node());
    take(bulks_[1], outer, unbounded, distances.farthest_node());
}

double Bulks::pressure_jump(const PhaseFieldModel& model, bool normalised) const {
    const double square = normalised ? squared_sound_speed(fractions_.grid, model) : 1;
    const auto mean_in = [&](const Bulk& bulk) {
        std::vector<double> pressures = bulk.pressures;
        for (std::size_t i = 0; normalised && i < pressures.size(); ++i) {
            pressures[i] *= model.fluids().density(bulk.c[i]) * square;
        }
        return steady_mean(pressures).value;
    };
    return mean_in(bulks_[0]) - mean_in(bulks_[1]);
}

double Bulks::hidden_jump(const PhaseFieldModel& model) const {
    const FluidPair& fluids = model.fluids();
    const auto mean_in = [&](const Bulk& bulk) {
        std::vector<double> hidden = laplacians(bulk);
        std::ranges::transform(bulk.c, hidden, hidden.begin(), [&](double c, double laplacian) {
            return model.hidden_pressure(CapillaryForce::phi_grad_mu, c,
                                         fluids.bulk_potential(c) - fluids.kappa() * laplacian);
        });
        return steady_mean(hidden).value;
    };
    return mean_in(bulks_[0]) - mean_in(bulks_[1]);
}

/// Of c, from second differences. An end node takes its one neighbour for both.
std::vector<double> Bulks::laplacians(const Bulk& bulk) const {
    const Grid& grid = fractions_.grid;
    std::vector<double> sums(bulk.nodes.size());
    for (const std::size_t axis : drop_.contour.axes) {
        const std::vector<double>& x = grid.axes.at(axis);
        const std::size_t stride = stride_of(grid, axis);
        std::vector<std::size_t> neighbours; // two for each node
        std::vector<double> gaps;
        for (const std::size_t node : bulk.nodes) {
            const std::size_t i = node / stride % x.size();
            for (const bool up : {i + 1 < x.size(), i == 0}) {
                neighbours.push_back(up ? node + stride : node - stride);
                gaps.push_back(up ? x[i + 1] - x[i] : x[i] - x[i - 1]);
            }
        }
        const std::vector<double> c = fractions_.at(neighbours);
        for (std::size_t n = 0; n < sums.size(); ++n) {
            const auto slope = [&](std::size_t to) { return (c[to] - bulk.c[n]) / gaps[to]; };
            sums[n] += 2 * (slope(2 * n) + slope(2 * n + 1)) / (gaps[2 * n] + gaps[2 * n + 1]);
        }
    }
    return sums;
}

} // namespace phasecheck::two_fluids
