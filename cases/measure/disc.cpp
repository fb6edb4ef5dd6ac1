#include "measure/disc.hpp"

#include "measure/axes.hpp"
#include "measure/line.hpp"
#include "measure/row_loops.hpp"
#include "measure/totals.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

/// The square of how far the density goes beyond a level, upwards or downwards.
Planes beyond(const Snapshot& snapshot, double level, double sign) {
    const Grid& grid = snapshot.grid;
    const Sweep sweep(grid);
    PlaneSums<double> sums(sweep);
    const auto gauge = [&]() -> Sweep::Visitor {
        return
            [&, squares = std::vector<double>()](std::size_t part, const RowRange& rows) mutable {
                squares.resize(rows.rows() * grid.count(0));
                const double* const first =
                    &snapshot.density[grid.index(0, rows.begin[1], rows.begin[2])];
                squared_excess({first, squares.size()}, level, sign, squares.data());
                sums.add(part, rows, squares.data());
            };
    };
    sweep.run({gauge});
    return sums.result();
}

std::vector<std::size_t> axes_of_drop(const Snapshot& snapshot, const Planes& above) {
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (snapshot.grid.count(axis) >= 8) {
            axes.push_back(axis);
        }
    }
    const auto uniform = std::ranges::find_if(axes, [&](std::size_t axis) {
        const auto range = std::ranges::minmax(above.sums(axis));
        return range.max - range.min <= 1e-3 * range.max;
    });
    if (axes.size() == 3 && uniform != axes.end()) {
        axes.erase(uniform);
    }
    return axes;
}

/// A drop's density above that far from it, at even steps in the square of the radius. Straight
/// lines between them are within about 1e-7 of the gap between the phases.
class RadialTable {
public:
    static constexpr std::size_t size = std::size_t{1} << 16U;

    explicit RadialTable(const Droplet& exact) : reach_squared_(std::pow(exact.radii.back(), 2)) {
        for (std::size_t i = 0; i <= size + 1; ++i) {
            const double radius = std::sqrt(reach_squared_ * static_cast<double>(i) / size);
            excess_.push_back(exact.density(radius) - exact.vapour_density);
        }
    }

    /// Beyond this there is no excess.
    double reach_squared() const { return reach_squared_; }

    /// From a row whose nodes' squared distances are `along` plus `across`.
    void subtract(const std::vector<double>& along, double across, std::vector<double>& row) const {
        const double steps = size / reach_squared_;
        for (std::size_t i = 0; i < row.size() && across < reach_squared_; ++i) {
            if (const double place = (along[i] + across) * steps; place < size) {
                const auto below = static_cast<int>(place);
                row[i] -= excess_[below] + (place - below) * (excess_[below + 1] - excess_[below]);
            }
        }
    }

private:
    double reach_squared_;
    std::vector<double> excess_;
};

} // namespace

std::optional<Disc> Disc::find(const Snapshot& snapshot, double level) {
    const Grid& grid = snapshot.grid;
    const Planes above = beyond(snapshot, level, 1);
    const std::vector<std::size_t> axes = axes_of_drop(snapshot, above);
    if (axes.size() < 2) {
        return std::nullopt;
    }
    Disc disc;
    // The phase outside reaches every plane, and the one inside does not.
    disc.shape_ = {static_cast<int>(axes.size()), std::ranges::all_of(axes, [&](std::size_t axis) {
                       return std::ranges::min(above.sums(axis)) > 0;
                   })};
    const Planes of_inside = disc.shape_.bubble ? beyond(snapshot, level, -1) : above;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        const std::vector<double> widths = cell_widths(x);
        const double period = std::accumulate(widths.begin(), widths.end(), 0.0);
        std::vector<double>& offsets = disc.offsets_.at(axis);
        offsets.resize(x.size());
        if (std::ranges::count(axes, axis) > 0) {
            // The circular mean finds the centre wherever the periodic edges cut the drop.
            const std::vector<double> inside = of_inside.sums(axis);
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

double Disc::largest_departure(const Snapshot& snapshot, const Droplet& exact) const {
    const auto departure = [&](std::size_t node) {
        return std::abs(snapshot.density[node] - expected_density(exact, node));
    };
    const Grid& grid = snapshot.grid;
    if (grid.size() <= RadialTable::size) {
        double largest = 0;
        for (std::size_t node = 0; node < grid.size(); ++node) {
            largest = std::max(largest, departure(node));
        }
        return largest;
    }
    // A table finds the node, and the exact profile then gives its departure.
    const RadialTable table(exact);
    // Along each axis, the squares of the distances from the drop and from its nearer image.
    std::array<std::array<std::vector<double>, 2>, 3> squares;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (const double offset : offsets_[axis]) {
            squares[axis][0].push_back(offset * offset);
            squares[axis][1].push_back(periods_[axis] > 0 ? std::pow(periods_[axis] - offset, 2)
                                                          : table.reach_squared());
        }
    }
    const Sweep sweep(grid);
    std::vector<std::pair<double, std::size_t>> worst(sweep.parts());
    const auto gauge = [&]() -> Sweep::Visitor {
        return [&, left = std::vector<double>(grid.count(0))](std::size_t part,
                                                              const RowRange& rows) mutable {
            for_each_row(rows, [&](std::size_t j, std::size_t k) {
                const std::size_t row = grid.index(0, j, k);
                std::copy_n(&snapshot.density[row], left.size(), left.begin());
                for (unsigned image = 0; image < 8; ++image) {
                    table.subtract(squares[0][image & 1U],
                                   squares[1][image >> 1U & 1U][j] + squares[2][image >> 2U][k],
                                   left);
                }
                for (std::size_t i = 0; i < left.size(); ++i) {
                    if (const double own = std::abs(left[i] - exact.vapour_density);
                        own > worst[part].first) {
                        worst[part] = {own, row + i};
                    }
                }
            });
        };
    };
    sweep.run({gauge});
    return departure(std::ranges::max(worst).second);
}

} // namespace phasecheck
