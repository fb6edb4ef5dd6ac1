#pragma once

#include "phasecheck/reference/solve.hpp"

namespace phasecheck {

/// Where `f` is least between two points.
double find_minimum(const ScalarFunction& f, double low, double high);

/// ∫ f dρ between two positive densities, taken in ln ρ so that a thin vapour is resolved.
double integrate_over_density(const ScalarFunction& f, double from, double to,
                              double tolerance = 1e-12);

} // namespace phasecheck
