#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace phasecheck {

/// The Fourier transforms of all lines of a field along one axis.
class LineModes {
public:
    /// Each line has `count` values, which lie `stride` apart.
    LineModes(std::span<const double> field, std::size_t count, std::size_t stride);

    /// The sum of |mode|² over the lines. Two real lines share one complex transform, so only the
    /// sum of a mode's entry and its opposite's has a meaning.
    const std::vector<double>& squares() const { return squares_; }

    /// The field whose modes are these times `factors`. Opposite modes need conjugate factors.
    std::vector<double> transformed_back(std::span<const std::complex<double>> factors) const;

    struct Layout {
        std::size_t count;
        std::size_t stride;
        std::size_t lines;
    };

private:
    Layout layout_;
    std::unique_ptr<double[]> modes_; ///< in an order that suits the processor's vectors
    std::vector<double> squares_;
};

} // namespace phasecheck
