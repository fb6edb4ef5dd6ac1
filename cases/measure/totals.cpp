#include "measure/totals.hpp"

#include "measure/line.hpp"
#include "measure/row_loops.hpp"

#include <algorithm>
#include <array>

namespace phasecheck {
namespace {

/// The widths of cells with these centres. Two neighbours' widths add up to twice their distance,
/// which leaves a zigzag open: the widths with the least of one are taken.
std::vector<double> widths_around(const std::vector<double>& x) {
    std::vector<double> widths = cell_widths(x);
    const auto sign = [](std::size_t i) { return i % 2 == 0 ? 1.0 : -1.0; };
    std::vector<double> zigzag = {widths[0]};
    for (std::size_t i = 1; i < x.size(); ++i) {
        widths[i] = 2 * (x[i] - x[i - 1]) - widths[i - 1];
        zigzag.push_back(sign(i) * widths[i]);
    }
    for (int pass = 0; pass < 12 && zigzag.size() > 1; ++pass) {
        for (std::size_t i = 0; i + 1 < zigzag.size(); ++i) {
            zigzag[i] = (zigzag[i] + zigzag[i + 1]) / 2;
        }
        zigzag.pop_back();
    }
    std::ranges::sort(zigzag);
    for (std::size_t i = 0; i < x.size(); ++i) {
        widths[i] -= sign(i) * zigzag[zigzag.size() / 2];
    }
    return std::ranges::min(widths) > 0 ? widths : cell_widths(x);
}

} // namespace

std::array<std::vector<double>, 3> integration_widths(const Grid& grid, EndRule ends) {
    std::array<std::vector<double>, 3> widths;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        std::vector<double>& each = widths.at(axis) =
            ends == EndRule::cells ? widths_around(x) : cell_widths(x);
        if (each.size() > 2 && (ends == EndRule::half || ends == EndRule::excluded)) {
            each.front() *= ends == EndRule::half ? 0.5 : 0;
            each.back() *= ends == EndRule::half ? 0.5 : 0;
        }
    }
    return widths;
}

double volume_of(const Grid& grid) {
    double volume = 1;
    for (const std::vector<double>& widths : cell_widths(grid)) {
        volume *= std::accumulate(widths.begin(), widths.end(), 0.0);
    }
    return volume;
}

double largest_speed(const Snapshot& snapshot, const std::array<double, 3>& frame) {
    const Grid& grid = snapshot.grid;
    const Sweep sweep(grid);
    std::vector<double> squares(sweep.parts());
    sweep.run({shared_gauge([&](std::size_t part, const RowRange& rows) {
        std::array<const double*, 3> velocity = {};
        std::ranges::transform(
            snapshot.velocity, velocity.begin(), [&](const std::vector<double>& u) {
                return u.empty() ? nullptr : &u[grid.index(0, rows.begin[1], rows.begin[2])];
            });
        squares[part] = std::max(
            squares[part], largest_squared_speed(velocity, frame, rows.rows() * grid.count(0)));
    })});
    return std::sqrt(std::ranges::max(squares));
}

bool has_velocity(const Snapshot& snapshot) {
    return !std::ranges::all_of(snapshot.velocity, &std::vector<double>::empty);
}

} // namespace phasecheck
