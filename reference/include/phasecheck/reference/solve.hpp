#pragma once

#include <functional>
#include <string_view>
#include <vector>

namespace phasecheck {

// The project's one root finder and its one nonlinear fit. They wrap Boost.Math and Eigen, which
// are slow to compile, so that no other source needs to include those.

using ScalarFunction = std::function<double(double)>;

/// The root of `f` between two points where its signs differ, by TOMS Algorithm 748: to rounding,
/// or to the fraction `tolerance` of itself. Throws a NumericalError that names `what`.
double find_root(const ScalarFunction& f, double low, double high, std::string_view what,
                 double tolerance = 0);

/// The misfits of a model with these parameters. There must be no fewer than parameters.
using Residuals = std::function<std::vector<double>(const std::vector<double>& parameters)>;

/// The parameters near `start` with the least sum of squared residuals, by Levenberg–Marquardt.
/// They should be of order 1, as derivatives are taken over steps of 1e-6.
std::vector<double> fit_least_squares(const Residuals& residuals, const std::vector<double>& start);

} // namespace phasecheck
