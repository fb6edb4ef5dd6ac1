#pragma once

#include "measure/fourier.hpp"

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace phasecheck {

/// Evenly spaced nodes that repeat along every axis. Values are stored with x fastest.
struct PeriodicBox {
    std::array<std::size_t, 3> counts = {1, 1, 1};
    std::array<double, 3> spacings = {1, 1, 1};

    std::size_t size() const { return counts[0] * counts[1] * counts[2]; }
    double length(std::size_t axis) const {
        return spacings.at(axis) * static_cast<double>(counts.at(axis));
    }
    std::size_t stride(std::size_t axis) const {
        return axis == 0 ? 1 : counts[0] * (axis == 1 ? 1 : counts[1]);
    }
    /// Where a node lies along an axis, from 0.
    std::size_t place(std::size_t node, std::size_t axis) const {
        return node / stride(axis) % counts.at(axis);
    }
};

/// The part of a spectrum that stands above the noise.
struct Band {
    std::size_t modes = 0; ///< the highest that is kept, in waves to the box
    double wavenumber = 0; ///< of that mode
    double noise = 0;      ///< the root mean square of the noise at a node; 0 if none shows
};

/// The Fourier transform of a field along one axis, and the derivatives that follow from it.
class AxisSpectrum {
public:
    AxisSpectrum(const PeriodicBox& box, std::span<const double> field, std::size_t axis);

    /// Derivatives magnify noise, so a level floor at the top of the spectrum is left out, if it is
    /// no louder than `loudest_noise`. Anything else there belongs to the field.
    Band band(double loudest_noise) const;

    /// A negative order integrates, and leaves each line with a mean of zero.
    std::vector<double> derivative(int order, const Band& band) const;

    /// The mean square of a derivative.
    double mean_square(int order, const Band& band) const;

private:
    double wavenumber(std::size_t index) const;

    PeriodicBox box_;
    std::size_t axis_;
    std::size_t count_;
    LineModes modes_;
    /// The share of the field's mean square in each mode, from 0 up to half the count.
    std::vector<double> power_;
};

} // namespace phasecheck
