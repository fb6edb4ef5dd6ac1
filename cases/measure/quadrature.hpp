#pragma once

#include <span>
#include <vector>

namespace phasecheck {

/// Weights that integrate, from `from` to `to`, the polynomial through values at up to six `times`.
/// Three even times give Simpson's rule; uneven ones are as good.
std::vector<double> quadrature_weights(std::span<const double> times, double from, double to);

} // namespace phasecheck
