#include "measure/disc.hpp"

#include "measure/line.hpp"
#include "measure/totals.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace phasecheck {

std::optional<Disc> Disc::find(const Snapshot& snapshot, double level) {
    const Grid& grid = snapshot.grid;
    const auto is_long = [](const std::vector<double>& axis) { return axis.size() >= 8; };
    if (std::ranges::count_if(grid.axes, is_long) != 2) {
        return std::nullopt;
    }
    Disc disc;
    std::size_t stride = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        const std::vector<double> widths = cell_widths(x);
        const double period = std::accumulate(widths.begin(), widths.end(), 0.0);
        std::vector<double>& squares = disc.squares_.at(axis);
        squares.resize(x.size());
        if (is_long(x)) {
            // The circular mean finds the centre wherever the periodic edges cut the drop.
            std::vector<double> liquid(x.size());
            for (std::size_t node = 0; node < snapshot.density.size(); ++node) {
                liquid[(node / stride) % x.size()] +=
                    std::pow(std::max(snapshot.density[node] - level, 0.0), 2);
            }
            const double turn = 2 * std::numbers::pi / period;
            std::complex<double> mean = 0;
            for (std::size_t i = 0; i < x.size(); ++i) {
                mean += std::polar(liquid[i] * widths[i], turn * x[i]);
            }
            std::ranges::transform(x, squares.begin(), [&](double at) {
                return std::pow(std::remainder(at - std::arg(mean) / turn, period), 2);
            });
        } else {
            disc.thickness_ = period;
        }
        disc.centre_node_ += stride * (std::ranges::min_element(squares) - squares.begin());
        disc.farthest_node_ += stride * (std::ranges::max_element(squares) - squares.begin());
        stride *= x.size();
    }
    return disc;
}

double Disc::distance(std::size_t node) const {
    double sum = 0;
    for (const std::vector<double>& squares : squares_) {
        sum += squares[node % squares.size()];
        node /= squares.size();
    }
    return std::sqrt(sum);
}

double Disc::area(const Snapshot& snapshot, const std::function<double(double)>& share) const {
    return integrate(snapshot.grid,
                     [&](std::size_t node) { return share(snapshot.density[node]); }) /
           thickness_;
}

} // namespace phasecheck
