#pragma once

#include "measure/sweep.hpp"
#include "phasecheck/solvers/snapshot.hpp"

#include <numeric>

namespace phasecheck {

/// How the nodes at the two ends of an axis count. Output does not say where its walls lie.
enum class EndRule {
    whole,    ///< walls or periodic edges half a spacing beyond the end nodes
    half,     ///< the end nodes lie on the walls, or repeat each other
    excluded, ///< the end nodes are boundary nodes that hold no fluid
    cells,    ///< as `whole`, but on a stretched grid each node lies midway between its faces
};

/// The length that each node stands for, along each axis.
std::array<std::vector<double>, 3> integration_widths(const Grid& grid, EndRule ends);

/// The integral over the grid of `value(node)`. An axis with one node has length 1.
/// Several threads may call `value` at once.
template <class Value>
double integrate(const Grid& grid, const Value& value, EndRule ends = EndRule::whole) {
    const std::array<std::vector<double>, 3> widths = integration_widths(grid, ends);
    const Sweep sweep(grid);
    std::vector<double> totals(sweep.parts());
    sweep.run({shared_gauge([&](std::size_t part, const RowRange& rows) {
        double total = totals[part];
        for_each_row(rows, [&](std::size_t j, std::size_t k) {
            std::size_t node = grid.index(0, j, k);
            double row = 0;
            for (const double width : widths[0]) {
                row += width * value(node++);
            }
            total += row * widths[1][j] * widths[2][k];
        });
        totals[part] = total;
    })});
    return std::accumulate(totals.begin(), totals.end(), 0.0);
}

/// The integral of 1.
double volume_of(const Grid& grid);

/// |u|² at one node, from the components that were written.
inline double squared_speed(const Snapshot& snapshot, std::size_t node) {
    double sum = 0;
    for (const std::vector<double>& component : snapshot.velocity) {
        sum += component.empty() ? 0 : component[node] * component[node];
    }
    return sum;
}

/// The largest |u − frame|, from the components that were written.
double largest_speed(const Snapshot& snapshot, const std::array<double, 3>& frame = {});

bool has_velocity(const Snapshot& snapshot);

} // namespace phasecheck
