// Fourier modes of a periodic line.

#pragma once

#include <complex>
#include <vector>

namespace phasecheck::two_fluids {

/// The complex amplitude of the wave that fits so many times into evenly spaced values.
std::complex<double> mode_of(const std::vector<double>& values, std::size_t waves);

/// The number of waves with the largest amplitude, among those with four nodes or more.
std::size_t strongest_mode(const std::vector<double>& values);

/// True if the nodes are even, and the values run on across the ends as smoothly as inside.
bool closes_smoothly(const std::vector<double>& x, const std::vector<double>& values,
                     double rounding);

} // namespace phasecheck::two_fluids
