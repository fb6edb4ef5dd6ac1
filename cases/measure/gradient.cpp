#include "measure/gradient.hpp"

#include "measure/columns.hpp"
#include "measure/line.hpp"
#include "measure/row_loops.hpp"
#include "measure/swept_snapshot.hpp"
#include "phasecheck/base/room.hpp"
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

void slopes_along_row(const SlopeWeights& weights, const double* row, std::span<double> slopes) {
    constexpr std::size_t reach = slope_points / 2;
    const std::size_t inner = slopes.size() - std::min(slopes.size(), 2 * reach);
    std::ranges::fill(slopes, 0.0);
    for (std::size_t point = 0; point < weights.points && inner > 0; ++point) {
        add_products(&weights.of_point[point][reach], row + point, slopes.subspan(reach, inner));
    }
    for (std::size_t i = 0; i < slopes.size(); i += i + 1 == reach ? 1 + inner : 1) {
        for (std::size_t point = 0; point < weights.points; ++point) {
            slopes[i] += weights.of_point[point][i] * row[weights.first(i) + point];
        }
    }
}

using RowOfSquares =
    std::function<void(std::size_t part, std::size_t j, std::size_t k, std::span<const double>)>;

void for_each_row_of_squares(const SweptSnapshot& swept, std::size_t field, const Sweep& sweep,
                             const RowOfSquares& visit) {
    const Grid& grid = swept.grid();
    const std::size_t length = grid.count(0);
    // The weights cost as much as the slopes of that many rows.
    const bool few_rows = grid.size() <= slope_points * length;
    const std::array weights = {few_rows ? SlopeWeights() : SlopeWeights(grid.axes[0]),
                                SlopeWeights(grid.axes[1]), SlopeWeights(grid.axes[2])};
    const auto gauge = [&]() -> Sweep::Visitor {
        return
            [&, rows = std::make_shared<FieldRows<double>>(swept, field, sweep, slope_points + 1),
             slopes = std::vector<double>(length), squares = std::vector<double>(length)](
                std::size_t part, const RowRange& range) mutable {
                for_each_row(range, [&](std::size_t j, std::size_t k) {
                    const double* const row = (*rows)(j, k);
                    if (few_rows) {
                        slopes = derivative(grid.axes[0], {row, row + length});
                    } else {
                        slopes_along_row(weights[0], row, slopes);
                    }
                    std::ranges::fill(squares, 0.0);
                    add_products(slopes.data(), slopes.data(), squares);
                    for (std::size_t axis = 1; axis < 3; ++axis) {
                        const SlopeWeights& own = weights[axis];
                        const std::size_t place = axis == 1 ? j : k;
                        std::array<const double*, slope_points> near = {};
                        std::array<double, slope_points> factors = {};
                        for (std::size_t point = 0; point < own.points; ++point) {
                            const std::size_t other = own.first(place) + point;
                            near[point] = axis == 1 ? (*rows)(other, k) : (*rows)(j, other);
                            factors[point] = own.of_point[point][place];
                        }
                        combine_columns(std::span(near).first(own.points), factors, slopes);
                        add_products(slopes.data(), slopes.data(), squares);
                    }
                    visit(part, j, k, squares);
                });
            };
    };
    sweep.run({gauge});
    swept.require_intact();
}

} // namespace

std::vector<double> squared_gradient(const Snapshot& snapshot) {
    std::vector<double> all;
    make_room(all, snapshot.grid.size());
    for_each_row_of_squares(
        SweptSnapshot(snapshot), density_field, Sweep(snapshot.grid),
        [&](std::size_t, std::size_t j, std::size_t k, std::span<const double> squares) {
            std::ranges::copy(squares, &all[snapshot.grid.index(0, j, k)]);
        });
    return all;
}

double gradient_energy(const Snapshot& snapshot, std::size_t field) {
    const SweptSnapshot swept(snapshot);
    const auto widths = cell_widths(swept.grid());
    const std::vector<double> zeros(widths[0].size());
    const Sweep sweep(swept.grid());
    std::vector<double> sums(sweep.parts());
    for_each_row_of_squares(
        swept, field, sweep,
        [&](std::size_t part, std::size_t j, std::size_t k, std::span<const double> squares) {
            sums[part] +=
                widths[1][j] * widths[2][k] *
                distance_between(squares.data(), zeros.data(), widths[0].data(), squares.size());
        });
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
    sweep.run({gauge});
    swept.require_intact();
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

} // namespace phasecheck
