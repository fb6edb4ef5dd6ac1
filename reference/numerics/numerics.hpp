#pragma once

#include <functional>
#include <string_view>

namespace phasecheck {

using ScalarFunction = std::function<double(double)>;

/// The root of `f` between two points where its signs differ, to rounding.
/// Throws a NumericalError that names `what`.
double find_root(const ScalarFunction& f, double low, double high, std::string_view what);

/// Where `f` is least between two points.
double find_minimum(const ScalarFunction& f, double low, double high);

/// ∫ f dρ between two positive densities, taken in ln ρ so that a thin vapour is resolved.
double integrate_over_density(const ScalarFunction& f, double from, double to,
                              double tolerance = 1e-12);

} // namespace phasecheck
