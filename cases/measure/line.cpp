#include "measure/line.hpp"

#include "measure/totals.hpp"
#include "phasecheck/reference/lagrange.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace phasecheck {

std::vector<double> plane_averages(const Grid& grid, const std::vector<double>& field,
                                   std::size_t axis) {
    return planes_of(grid, field)->means(axis);
}

namespace {

/// The last decimal's worth, if every gap is one of two that differ by it, as on an even grid that
/// was printed with fixed decimals. Otherwise zero.
double printed_unit(const std::vector<double>& x) {
    std::vector<double> gaps(x.size() - 1);
    std::transform(x.begin() + 1, x.end(), x.begin(), gaps.begin(), std::minus());
    const auto range = std::ranges::minmax(gaps);
    const double unit = range.max - range.min;
    const auto is_either = [&](double gap) {
        return std::min(gap - range.min, range.max - gap) < 1e-3 * unit;
    };
    return unit < range.min / 4 && std::ranges::all_of(gaps, is_either) ? unit : 0;
}

/// Coordinates that were printed with few digits are put back on their even grid.
void restore_even_spacing(std::vector<double>& x) {
    const double first = x.front();
    const double spacing = (x.back() - first) / static_cast<double>(x.size() - 1);
    const auto even = [&](std::size_t i) { return first + spacing * static_cast<double>(i); };
    const double allowed = std::max(0.01 * spacing, 1.001 * printed_unit(x));
    for (std::size_t i = 0; i < x.size(); ++i) {
        if (std::abs(x[i] - even(i)) > allowed) {
            return;
        }
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
        x[i] = even(i);
    }
}

/// True if the last node is a copy of the first, which shows while a slope runs through the edge.
bool repeats_first_node(const Line& line) {
    const std::vector<double>& rho = line.density;
    const double entering = rho.back() - rho[rho.size() - 2];
    const double leaving = rho[1] - rho.front();
    const double smaller = std::min(std::abs(entering), std::abs(leaving));
    return entering * leaving > 0 && smaller > 1e-3 * rho.front() &&
           std::abs(rho.back() - rho.front()) < 1e-3 * smaller;
}

void close_ends(Line& line, std::optional<double> period) {
    const auto drop_last = [&] {
        line.x.pop_back();
        line.density.pop_back();
    };
    const double end_gap = (line.x[1] - line.x[0] + line.x.back() - line.x[line.x.size() - 2]) / 2;
    if (!period && repeats_first_node(line)) {
        period = line.x.back() - line.x.front();
    }
    while (period && line.x.size() > 2 && line.x.back() - line.x.front() > *period - end_gap / 2) {
        drop_last();
    }
    line.period = period.value_or(line.x.back() - line.x.front() + end_gap);
    double steepest = 0;
    for (std::size_t i = 1; i < line.x.size(); ++i) {
        steepest = std::max(steepest, std::abs(line.density[i] - line.density[i - 1]));
    }
    line.ends_join = std::abs(line.density.back() - line.density.front()) <= 1.5 * steepest;
}

} // namespace

std::size_t main_axis(const Snapshot& snapshot) {
    return main_axis(*planes_of(snapshot, density_field));
}

std::size_t main_axis(const Planes& density) {
    std::size_t best = 0;
    double best_range = -1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t count = density.across[axis].size();
        if (count < 4) {
            continue;
        }
        const auto extremes = std::ranges::minmax(density.means(axis));
        // In a uniform field, the longest axis wins.
        const double range =
            extremes.max - extremes.min + 1e-14 * extremes.max * static_cast<double>(count);
        if (range > best_range) {
            best = axis;
            best_range = range;
        }
    }
    return best;
}

Line density_line(const Grid& grid, const Planes& density, std::optional<double> period) {
    const std::size_t axis = main_axis(density);
    Line line = {0, grid.axes.at(axis), density.means(axis)};
    line.unevenness = density.largest_departure(axis, line.density);
    restore_even_spacing(line.x);
    close_ends(line, period);
    return line;
}

Line flatten(const Snapshot& snapshot, std::optional<double> period) {
    const Grid& grid = snapshot.grid;
    const std::shared_ptr<const Planes> density = planes_of(snapshot, density_field);
    const std::size_t axis = main_axis(*density);
    Line line = density_line(grid, *density, period);
    line.time = snapshot.time;

    // A user who names a single component means the one along the flow.
    const bool single = count_velocities(snapshot) == 1;
    for (std::size_t component = 0; component < 3; ++component) {
        if (has_field(snapshot, velocity_field(component))) {
            const auto planes = planes_of(snapshot, velocity_field(component));
            std::vector<double> expected(grid.count(axis));
            if (single || component == axis) {
                expected = line.velocity = planes->means(axis);
                line.velocity.resize(line.x.size());
            }
            line.velocity_unevenness =
                std::max(line.velocity_unevenness, planes->largest_departure(axis, expected));
        }
    }
    line.density_rounding = snapshot.density_rounding;
    line.velocity_rounding = snapshot.velocity_rounding;
    line.time_error = snapshot.time_rounding.of(snapshot.time);
    line.checkerboard = find_checkerboard(snapshot, axis);
    return line;
}

std::vector<double> derivative(const std::vector<double>& x, const std::vector<double>& y) {
    std::vector<double> slopes(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
        slopes[i] = interpolate_locally(x, y, x[i], 7).slope;
    }
    return slopes;
}

std::vector<double> cell_widths(const std::vector<double>& x) {
    std::vector<double> widths(x.size(), 1.0);
    for (std::size_t i = 0; x.size() > 1 && i < x.size(); ++i) {
        const std::size_t below = i == 0 ? 0 : i - 1;
        const std::size_t above = std::min(i + 1, x.size() - 1);
        widths[i] = (x[above] - x[below]) / static_cast<double>(above - below);
    }
    return widths;
}

std::array<std::vector<double>, 3> cell_widths(const Grid& grid) {
    return {cell_widths(grid.axes[0]), cell_widths(grid.axes[1]), cell_widths(grid.axes[2])};
}

} // namespace phasecheck
