#pragma once

#include "measure/estimate.hpp"
#include "phasecheck/reference/linear_wave.hpp"

#include <array>
#include <complex>
#include <functional>
#include <vector>

namespace phasecheck {

/// The linear wave that best explains the history of one Fourier mode.
struct WaveFit {
    LinearWave wave;
    /// Of (damping, stiffness), were the whole misfit to lie in the worst direction.
    std::array<double, 3> covariance = {};
    /// The misfit, as a fraction of the history's size.
    double misfit = 0;

    /// A quantity that follows from the wave, with its uncertainty.
    Estimate estimate(const std::function<double(const LinearWave&)>& quantity) const;
};

/// Least squares over the damping, the stiffness and the complex starting values. The search
/// spans several decades around `expected`, which only sets its scale. Needs five or more times.
WaveFit fit_wave(const std::vector<double>& times,
                 const std::vector<std::complex<double>>& amplitudes, const LinearWave& expected,
                 double noise);

} // namespace phasecheck
