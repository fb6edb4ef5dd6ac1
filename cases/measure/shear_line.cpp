#include "measure/shear_line.hpp"

#include "measure/totals.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

std::optional<ShearDirection> find_shear(const Snapshot& snapshot) {
    const bool single = count_velocities(snapshot) == 1;
    std::optional<ShearDirection> best;
    double strongest = -1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t component = 0; component < 3; ++component) {
            const std::size_t field = velocity_field(component);
            if (snapshot.grid.count(axis) >= 8 && has_field(snapshot, field) &&
                (single || component != axis)) {
                const auto range = std::ranges::minmax(planes_of(snapshot, field)->means(axis));
                if (range.max - range.min > strongest) {
                    strongest = range.max - range.min;
                    best = {axis, component};
                }
            }
        }
    }
    return best;
}

ShearLine shear_line(const Snapshot& snapshot, const Grid& grid, const Planes& density,
                     const ShearDirection& direction, bool may_repeat) {
    const std::size_t axis = direction.axis;
    ShearLine line = {snapshot.time};
    line.density = density.means(axis);
    for (std::size_t component = 0; component < 3; ++component) {
        if (has_field(snapshot, velocity_field(component))) {
            const auto planes = planes_of(snapshot, velocity_field(component));
            const std::vector<double> means = planes->means(axis);
            line.unevenness = std::max(line.unevenness, planes->largest_departure(axis, means));
            if (component == direction.component) {
                line.sheared = means;
            } else if (component == axis) {
                line.along = means;
            }
        }
    }
    const std::vector<double>& x = grid.axes.at(axis);
    const std::vector<double>& v = line.sheared;
    const double spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
    double steepest = 0;
    double sharpest = 0;
    for (std::size_t i = 1; i < v.size(); ++i) {
        steepest = std::max(steepest, std::abs(v[i] - v[i - 1]));
        sharpest = i > 1 ? std::max(sharpest, std::abs(v[i] - 2 * v[i - 1] + v[i - 2])) : 0;
        line.is_periodic = line.is_periodic && std::abs(x[i] - x[i - 1] - spacing) < 0.02 * spacing;
    }
    line.rounding = snapshot.velocity_rounding.of(
        std::abs(std::ranges::max(v, {}, [](double value) { return std::abs(value); })));
    // Ends that are equal because the wave has a crest between them are no copies: the step into
    // the last node is then the mirror image of that out of the first, at a crest's sharpness.
    const std::size_t last = v.size() - 1;
    const double bend_if_copy = v[1] - 2 * v[0] + v[last - 1];
    const bool repeats =
        may_repeat && std::abs(v[last] - v[0]) < 1e-4 * steepest &&
        std::abs(bend_if_copy) < 1.3 * std::abs(v[2] - 2 * v[1] + v[0]) + sharpest / 4;
    const std::size_t count = repeats ? last : v.size();
    for (std::vector<double>* values : {&line.density, &line.sheared, &line.along}) {
        values->resize(std::min(values->size(), count));
    }
    const double bend_at_ends = std::max(std::abs(v[1] - 2 * v[0] + v[count - 1]),
                                         std::abs(v[0] - 2 * v[count - 1] + v[count - 2]));
    line.is_periodic = line.is_periodic && bend_at_ends <= 2 * sharpest + 8 * line.rounding;
    line.box = {{count, 1, 1}, {spacing, 1, 1}};
    return line;
}

} // namespace phasecheck
