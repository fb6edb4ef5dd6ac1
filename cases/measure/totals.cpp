#include "measure/totals.hpp"

#include "measure/line.hpp"

#include <algorithm>
#include <array>

namespace phasecheck {

double integrate(const Grid& grid, const std::function<double(std::size_t)>& value, EndRule ends) {
    std::array<std::vector<double>, 3> widths;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<double>& each = widths.at(axis) = cell_widths(grid.axes.at(axis));
        if (each.size() > 2 && ends != EndRule::whole) {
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
