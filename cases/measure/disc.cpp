#include "measure/disc.hpp"

#include "measure/line.hpp"
#include "measure/mirrors.hpp"
#include "measure/row_loops.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

/// Turns a density above the middle into the argument of `smooth_step`.
double step_scale(const Saturation& saturation, bool bubble) {
    return (bubble ? -1 : 1) / (0.7 * saturation.density_jump());
}

struct Inside {
    /// Over each plane across each axis, the square of how far the density goes beyond the middle.
    std::array<std::vector<double>, 3> squares;
    double size = 0;
};

Inside measure_inside(const Snapshot& snapshot, const Planes& density, const NodeWidths& given,
                      double middle, double scale) {
    const SweptSnapshot swept(snapshot);
    const AxisOrder& order = swept.order();
    const NodeWidths widths = swept.turned(given);
    const auto reaches = [&](std::size_t axis, std::size_t place) {
        const Summary& plane = density.across[order[axis]][place];
        return ((scale > 0 ? plane.highest : plane.lowest) - middle) * scale > -0.5;
    };
    const auto add = [&](Inside& part, const PassedRow& row) {
        const auto [squares, size] =
            add_inside(row.values[0], middle, scale, widths[0], part.squares[order[0]].data());
        part.squares[order[1]][row.j] += squares;
        part.squares[order[2]][row.k] += squares;
        part.size += size * widths[1][row.j] * widths[2][row.k];
    };
    Inside all;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        all.squares[axis].resize(snapshot.grid.count(axis));
    }
    for (const Inside& part :
         gather_rows(swept, {density_field}, all, add, [&](std::size_t j, std::size_t k) {
             return reaches(1, j) && reaches(2, k);
         })) {
        all.size += part.size;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            std::vector<double>& sums = all.squares[axis];
            std::ranges::transform(sums, part.squares[axis], sums.begin(), std::plus());
        }
    }
    return all;
}

/// Each node counts for its mirror images too.
NodeWidths widths_with_images(const Grid& grid, const MirrorPlanes& mirrors) {
    NodeWidths widths = cell_widths(grid);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const std::optional<MirrorPlane>& mirror = mirrors[axis]) {
            const std::ptrdiff_t shared = mirror->on_node ? 1 : 0;
            std::for_each(widths[axis].begin() + shared, widths[axis].end() - shared,
                          [](double& width) { width *= 2; });
        }
    }
    return widths;
}

/// It finds the centre wherever the periodic edges cut the drop.
double circular_mean(const std::vector<double>& x, const std::vector<double>& weights,
                     const std::vector<double>& widths, double period) {
    const double turn = 2 * std::numbers::pi / period;
    std::complex<double> mean = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        mean += std::polar(weights[i] * widths[i], turn * x[i]);
    }
    return std::arg(mean) / turn;
}

} // namespace

double inside_share(const Saturation& saturation, const DropletShape& shape, double density) {
    return smooth_step((density - saturation.mid_density()) * step_scale(saturation, shape.bubble));
}

RadialProfile profile_of(const Droplet& exact) {
    const double small = 1e-8 * std::abs(exact.centre_density - exact.vapour_density);
    std::size_t first = 0;
    std::size_t last = exact.radii.size() - 1;
    while (first < last && std::abs(exact.densities[first + 1] - exact.centre_density) < small) {
        ++first;
    }
    while (last > first && std::abs(exact.densities[last - 1] - exact.vapour_density) < small) {
        --last;
    }
    return {[exact](double radius) { return exact.density(radius); },
            exact.vapour_density,
            {exact.radii[first], exact.radii[last]}};
}

std::optional<Disc> Disc::find(const Snapshot& snapshot, const Saturation& saturation,
                               bool may_be_part) {
    const Grid& grid = snapshot.grid;
    const std::shared_ptr<const Planes> density = planes_of(snapshot, density_field);
    const double middle = saturation.mid_density();
    std::vector<std::size_t> axes;
    std::ranges::copy_if(x_fastest, std::back_inserter(axes),
                         [&](std::size_t axis) { return grid.count(axis) >= 8; });
    if (axes.size() < 2) {
        return std::nullopt;
    }
    // The phase outside reaches every plane, and the one inside does not.
    const bool bubble = std::ranges::all_of(axes, [&](std::size_t axis) {
        return std::ranges::min(density->across[axis], {}, &Summary::highest).highest > middle;
    });
    const MirrorPlanes mirrors =
        may_be_part ? find_mirrors(snapshot, saturation.density_jump()).value_or(MirrorPlanes())
                    : MirrorPlanes();
    Disc disc;
    disc.widths_ = widths_with_images(grid, mirrors);
    const Inside inside =
        measure_inside(snapshot, *density, disc.widths_, middle, step_scale(saturation, bubble));
    const auto uniform = std::ranges::find_if(axes, [&](std::size_t axis) {
        const auto range = std::ranges::minmax(inside.squares[axis]);
        return range.max - range.min <= 1e-3 * range.max;
    });
    if (axes.size() == 3 && uniform != axes.end()) {
        axes.erase(uniform);
    }
    disc.shape_ = {static_cast<int>(axes.size()), bubble};
    disc.size_ = inside.size;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<double>& widths = disc.widths_.at(axis);
        const double period = std::accumulate(widths.begin(), widths.end(), 0.0);
        if (std::ranges::count(axes, axis) == 0) {
            std::ranges::for_each(widths, [&](double& width) { width /= period; });
            disc.size_ /= period;
            continue;
        }
        const std::optional<MirrorPlane>& mirror = mirrors.at(axis);
        disc.centre_.at(axis) =
            mirror ? mirror->place
                   : circular_mean(grid.axes.at(axis), inside.squares[axis], widths, period);
        disc.periods_.at(axis) = period;
    }
    disc.distances_ = NodeDistances(grid, disc.centre_, disc.periods_, axes);
    disc.distances_.count_images();
    const std::vector<double> ends = values_at(
        snapshot, density_field, {disc.distances_.nearest_node(), disc.distances_.farthest_node()});
    disc.inside_ = ends[0];
    disc.outside_ = ends[1];
    return disc;
}

} // namespace phasecheck
