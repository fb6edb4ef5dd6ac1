#include "measure/disc.hpp"

#include "measure/axes.hpp"
#include "measure/line.hpp"
#include "measure/totals.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

/// For each plane across an axis, the sum of squares of how far the density goes beyond a level,
/// upwards or downwards.
std::vector<double> beyond(const Snapshot& snapshot, std::size_t axis, double level, double sign) {
    std::vector<double> sums(snapshot.grid.count(axis));
    for_each_node(snapshot.grid, axis, [&](std::size_t node, std::size_t place) {
        sums[place] += std::pow(std::max(sign * (snapshot.density[node] - level), 0.0), 2);
    });
    return sums;
}

std::vector<std::size_t> axes_of_drop(const Snapshot& snapshot, double level) {
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (snapshot.grid.count(axis) >= 8) {
            axes.push_back(axis);
        }
    }
    const auto uniform = std::ranges::find_if(axes, [&](std::size_t axis) {
        const auto range = std::ranges::minmax(beyond(snapshot, axis, level, 1));
        return range.max - range.min <= 1e-3 * range.max;
    });
    if (axes.size() == 3 && uniform != axes.end()) {
        axes.erase(uniform);
    }
    return axes;
}

} // namespace

std::optional<Disc> Disc::find(const Snapshot& snapshot, double level) {
    const Grid& grid = snapshot.grid;
    const std::vector<std::size_t> axes = axes_of_drop(snapshot, level);
    if (axes.size() < 2) {
        return std::nullopt;
    }
    Disc disc;
    // The phase outside reaches every plane, and the one inside does not.
    disc.shape_ = {static_cast<int>(axes.size()), std::ranges::all_of(axes, [&](std::size_t axis) {
                       return std::ranges::min(beyond(snapshot, axis, level, 1)) > 0;
                   })};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        const std::vector<double> widths = cell_widths(x);
        const double period = std::accumulate(widths.begin(), widths.end(), 0.0);
        std::vector<double>& offsets = disc.offsets_.at(axis);
        offsets.resize(x.size());
        if (std::ranges::count(axes, axis) > 0) {
            // The circular mean finds the centre wherever the periodic edges cut the drop.
            const std::vector<double> inside =
                beyond(snapshot, axis, level, disc.shape_.bubble ? -1 : 1);
            const double turn = 2 * std::numbers::pi / period;
            std::complex<double> mean = 0;
            for (std::size_t i = 0; i < x.size(); ++i) {
                mean += std::polar(inside[i] * widths[i], turn * x[i]);
            }
            const double centre = disc.centre_.at(axis) = std::arg(mean) / turn;
            std::ranges::transform(x, offsets.begin(), [&](double at) {
                return std::abs(std::remainder(at - centre, period));
            });
            disc.periods_.at(axis) = period;
        } else {
            disc.thickness_ = period;
        }
        const std::size_t stride = stride_of(grid, axis);
        disc.centre_node_ += stride * (std::ranges::min_element(offsets) - offsets.begin());
        disc.farthest_node_ += stride * (std::ranges::max_element(offsets) - offsets.begin());
    }
    return disc;
}

std::array<double, 3> Disc::offsets_of(std::size_t node) const {
    std::array<double, 3> offsets = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        offsets[axis] = offsets_[axis][node % offsets_[axis].size()];
        node /= offsets_[axis].size();
    }
    return offsets;
}

double Disc::distance(std::size_t node) const {
    const std::array<double, 3> offsets = offsets_of(node);
    return std::hypot(offsets[0], offsets[1], offsets[2]);
}

double Disc::expected_density(const Droplet& exact, std::size_t node) const {
    const std::array<double, 3> offsets = offsets_of(node);
    double density = exact.vapour_density;
    // Each bit of `image` says whether it is the drop beyond the nearer edge of one axis.
    for (unsigned image = 0; image < 8; ++image) {
        double square = 0;
        bool exists = true;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const bool across = (image >> axis & 1U) != 0;
            exists = exists && (!across || periods_[axis] > 0);
            square += std::pow(across ? periods_[axis] - offsets[axis] : offsets[axis], 2);
        }
        density += exists ? exact.density(std::sqrt(square)) - exact.vapour_density : 0;
    }
    return density;
}

double Disc::size(const Snapshot& snapshot, const std::function<double(double)>& share) const {
    return integrate(snapshot.grid,
                     [&](std::size_t node) { return share(snapshot.density[node]); }) /
           thickness_;
}

} // namespace phasecheck
