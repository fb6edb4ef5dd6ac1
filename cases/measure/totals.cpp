#include "measure/totals.hpp"

#include "measure/line.hpp"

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

double integrate(const Grid& grid, const std::function<double(std::size_t)>& value, EndRule ends) {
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
    double total = 0;
    std::size_t node = 0;
    for (const double depth : widths[2]) {
        for (const double height : widths[1]) {
            double row = 0;
            for (const double width : widths[0]) {
                row += width * value(node++);
            }
            total += row * height * depth;
        }
    }
    return total;
}

std::vector<double> squared_gradient(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    std::vector<double> squares(grid.size());
    std::size_t stride = 1;
    for (const std::vector<double>& axis : grid.axes) {
        std::vector<double> values(axis.size());
        for (std::size_t start = 0; axis.size() > 1 && start < squares.size(); ++start) {
            if ((start / stride) % axis.size() != 0) {
                continue;
            }
            for (std::size_t i = 0; i < axis.size(); ++i) {
                values[i] = snapshot.density[start + i * stride];
            }
            const std::vector<double> slopes = derivative(axis, values);
            for (std::size_t i = 0; i < axis.size(); ++i) {
                squares[start + i * stride] += slopes[i] * slopes[i];
            }
        }
        stride *= axis.size();
    }
    return squares;
}

double squared_speed(const Snapshot& snapshot, std::size_t node) {
    double sum = 0;
    for (const std::vector<double>& component : snapshot.velocity) {
        sum += component.empty() ? 0 : component[node] * component[node];
    }
    return sum;
}

bool has_velocity(const Snapshot& snapshot) {
    return !std::ranges::all_of(snapshot.velocity, &std::vector<double>::empty);
}

} // namespace phasecheck
