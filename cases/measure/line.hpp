#pragma once

#include "measure/checkerboard.hpp"
#include "measure/planes.hpp"
#include "phasecheck/solvers/snapshot.hpp"

#include <optional>
#include <vector>

namespace phasecheck {

/// A flat flow along the one axis on which it varies, averaged over the other two.
struct Line {
    double time = 0;
    std::vector<double> x = {};
    std::vector<double> density = {};
    std::vector<double> velocity = {}; ///< along the line; empty if it was not written
    double unevenness = 0;             ///< the farthest that a node's density is from the average
    double velocity_unevenness = 0;    ///< likewise for the velocity, cross-flow included
    double period = 0;                 ///< the length of the line if its ends were joined
    bool ends_join = false;            ///< the density runs on smoothly from one end to the other
    Rounding density_rounding = {};
    Rounding velocity_rounding = {};
    double time_error = 0;
    Checkerboard checkerboard = {};

    double spacing() const { return period / static_cast<double>(x.size()); }
};

/// Given a `period`, nodes that repeat the first ones are left out.
Line flatten(const Snapshot& snapshot, std::optional<double> period = {});

/// The part of that which the density alone gives, with no time, roundings or checkerboard.
Line density_line(const Grid& grid, const Planes& density, std::optional<double> period = {});

/// The mean of a field over each plane across an axis.
std::vector<double> plane_averages(const Grid& grid, const std::vector<double>& field,
                                   std::size_t axis);

/// The axis along which the averaged density varies most.
std::size_t main_axis(const Snapshot& snapshot);
std::size_t main_axis(const Planes& density);

/// The derivative at each node, to sixth order.
std::vector<double> derivative(const std::vector<double>& x, const std::vector<double>& y);

/// The length that each node stands for; the end nodes get a whole cell.
std::vector<double> cell_widths(const std::vector<double>& x);
std::array<std::vector<double>, 3> cell_widths(const Grid& grid);

} // namespace phasecheck
