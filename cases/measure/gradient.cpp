#include "measure/gradient.hpp"

#include "measure/line.hpp"
#include "measure/row_loops.hpp"
#include "measure/swept_snapshot.hpp"
#include "phasecheck/reference/lagrange.hpp"

#include <algorithm>
#include <numeric>

namespace phasecheck {
namespace {

constexpr std::size_t slope_points = 7;

/// The weights by which `derivative` makes each node's slope of the values around it.
struct SlopeWeights {
    SlopeWeights() = default;

    explicit SlopeWeights(const std::vector<double>& x)
        : points(std::min(slope_points, x.size())),
          of_point(points, std::vector<double>(x.size())) {
        for (std::size_t i = 0; i < x.size(); ++i) {
            const std::span<const double> near = std::span(x).subspan(first(i), points);
            for (std::size_t point = 0; point < points; ++point) {
                std::array<double, slope_points> unit = {};
                unit.at(point) = 1;
                of_point[point][i] = interpolate_locally(near, unit, x[i], points).slope;
            }
        }
    }

    std::size_t first(std::size_t node) const {
        return std::min(node - std::min(node, slope_points / 2), of_point[0].size() - points);
    }

    std::size_t points = 0;
    std::vector<std::vector<double>> of_point;
};

/// Σ w (∂f/∂x)² along one row.
double squares_along_row(const SlopeWeights& weights, const double* row,
                         std::span<const double> widths) {
    constexpr std::size_t reach = slope_points / 2;
    const std::size_t inner = widths.size() - std::min(widths.size(), 2 * reach);
    double sum = 0;
    if (inner > 0) {
        SevenPoints difference = {.vary = true};
        for (std::size_t point = 0; point < slope_points; ++point) {
            difference.values[point] = row + point;
            difference.factors[point] = &weights.of_point[point][reach];
        }
        sum = sum_of_squares(difference, widths.subspan(reach, inner));
    }
    for (std::size_t i = 0; i < widths.size(); i += i + 1 == reach ? 1 + inner : 1) {
        const double* const near = row + weights.first(i);
        double slope = 0;
        for (std::size_t point = 0; point < weights.points; ++point) {
            slope += weights.of_point[point][i] * near[point];
        }
        sum += widths[i] * slope * slope;
    }
    return sum;
}

/// The same across the rows, at this place of the weights' axis. `row_at(place)` gives those.
template <class RowAt>
double squares_across_rows(const SlopeWeights& weights, std::size_t place, const RowAt& row_at,
                           std::span<const double> widths) {
    static constexpr double none = 0;
    SevenPoints difference;
    for (std::size_t point = 0; point < slope_points; ++point) {
        const bool exists = point < weights.points;
        difference.values[point] =
            exists ? row_at(weights.first(place) + point) : difference.values[0];
        difference.factors[point] = exists ? &weights.of_point[point][place] : &none;
    }
    return weights.points > 1 ? sum_of_squares(difference, widths) : 0;
}

} // namespace

double gradient_energy(const Snapshot& snapshot, std::size_t field) {
    const SweptSnapshot swept(snapshot);
    const Grid& grid = swept.grid();
    const auto widths = cell_widths(grid);
    const std::size_t length = grid.count(0);
    // The weights cost as much as the slopes of that many rows.
    const bool few_rows = grid.size() <= slope_points * length;
    const std::array weights = {few_rows ? SlopeWeights() : SlopeWeights(grid.axes[0]),
                                SlopeWeights(grid.axes[1]), SlopeWeights(grid.axes[2])};
    const auto along = [&](const double* row) {
        if (!few_rows) {
            return squares_along_row(weights[0], row, widths[0]);
        }
        std::vector<double> squares = derivative(grid.axes[0], {row, row + length});
        std::ranges::transform(squares, squares, squares.begin(), std::multiplies());
        return weighted_sum(squares.data(), widths[0]);
    };
    const Sweep sweep(grid);
    std::vector<double> sums(sweep.parts());
    sweep.run([&]() -> Sweep::Visitor {
        return
            [&, rows = std::make_shared<FieldRows<double>>(swept, field, sweep, slope_points + 1)](
                std::size_t part, const RowRange& range) {
                for_each_row(range, [&](std::size_t j, std::size_t k) {
                    const auto at_y = [&](std::size_t other) { return (*rows)(other, k); };
                    const auto at_z = [&](std::size_t other) { return (*rows)(j, other); };
                    double sum = along((*rows)(j, k));
                    sum += squares_across_rows(weights[1], j, at_y, widths[0]);
                    sum += squares_across_rows(weights[2], k, at_z, widths[0]);
                    sums[part] += widths[1][j] * widths[2][k] * sum;
                });
            };
    });
    swept.require_intact();
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

double total_variation(const Snapshot& snapshot, std::size_t field) {
    const SweptSnapshot swept(snapshot);
    const Grid& grid = swept.grid();
    const auto widths = cell_widths(grid);
    // Each node's width over its distance from the one before it; 0 along an axis with one node.
    std::array<std::vector<double>, 3> shares = widths;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes[axis];
        for (std::size_t i = 0; i < x.size(); ++i) {
            shares[axis][i] =
                x.size() == 1 ? 0 : widths[axis][i] / (i > 0 ? x[i] - x[i - 1] : x[1] - x[0]);
        }
    }
    const std::size_t length = grid.count(0);
    const Sweep sweep(swept.grid());
    std::vector<double> sums(sweep.parts());
    const auto gauge = [&]() -> Sweep::Visitor {
        return [&, rows = std::make_shared<FieldRows<double>>(swept, field, sweep, 3)](
                   std::size_t part, const RowRange& range) {
            double sum = 0;
            for_each_row(range, [&](std::size_t j, std::size_t k) {
                const double* const row = (*rows)(j, k);
                const auto from = [&](const double* other) {
                    return distance_between(row, other, widths[0].data(), length);
                };
                sum += widths[1][j] * widths[2][k] *
                       (shares[0][0] * std::abs(row[0] - row[length - 1]) +
                        distance_between(row + 1, row, shares[0].data() + 1, length - 1));
                sum +=
                    shares[1][j] * widths[2][k] * from((*rows)((j > 0 ? j : grid.count(1)) - 1, k));
                sum +=
                    widths[1][j] * shares[2][k] * from((*rows)(j, (k > 0 ? k : grid.count(2)) - 1));
            });
            sums[part] += sum;
        };
    };
    sweep.run(gauge);
    swept.require_intact();
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

} // namespace phasecheck
