#pragma once

#include "numerics/numerics.hpp"

#include <cstddef>
#include <vector>

namespace phasecheck {

/// Σ c_k T_k(2s − 1), a function of s in [0, 1].
struct ChebyshevSeries {
    std::vector<double> coefficients;

    double operator()(double s) const;

    /// An antiderivative with respect to s.
    ChebyshevSeries integral() const;

    /// The size of the last coefficients against the largest: an estimate of the truncation error.
    double tail() const;
};

/// The i-th of n Gauss–Chebyshev points. All lie strictly inside (0, 1).
double chebyshev_node(std::size_t i, std::size_t n);

ChebyshevSeries interpolate_chebyshev(const ScalarFunction& f, std::size_t terms);

/// Adds terms until the tail is below the tolerance or rounding stops it from shrinking.
ChebyshevSeries fit_chebyshev(const ScalarFunction& f, double tolerance = 1e-11);

} // namespace phasecheck
