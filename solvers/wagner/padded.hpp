#pragma once

#include "wagner/kernel.hpp"

#include <algorithm>
#include <cstddef>

namespace phasecheck::wagner {

/// How far the widest stencil reaches.
constexpr std::ptrdiff_t reach = 3;

/// The row that y names in a periodic direction. It is never far outside, so this beats `%`.
inline std::ptrdiff_t wrapped(std::ptrdiff_t y, std::ptrdiff_t rows) {
    while (y < 0) {
        y += rows;
    }
    while (y >= rows) {
        y -= rows;
    }
    return y;
}

/// Whether a quantity keeps its sign when x is reversed.
enum class Parity { even = 1, odd = -1 };

/// A plane that may be read up to `reach` sites beyond its ends in x, and at any y.
///
/// A wall is a mirror. At an open end, whatever a mirror would keep is reflected oddly about its
/// value on the end node, and whatever a mirror would reverse is kept. That makes ∇²ρ zero on the
/// end node, so it has the bulk chemical potential.
class Padded {
public:
    Padded(const Plane& values, const Model& model, Parity parity = Parity::even)
        : Padded(values, values, static_cast<int>(parity), model) {}

    /// For a population, whose mirror image is that of the reflected direction.
    Padded(const Plane& values, const Plane& image, const Model& model)
        : Padded(values, image, 1, model) {}

    double operator[](std::ptrdiff_t x) const { return values_[x + reach]; }
    double operator()(std::ptrdiff_t x, std::ptrdiff_t y) const {
        return values_[x + reach + wrapped(y, ny_) * (nx_ + 2 * reach)];
    }

private:
    Padded(const Plane& values, const Plane& image, double sign, const Model& model)
        : nx_(model.nx), ny_(model.ny), values_((nx_ + 2 * reach) * ny_) {
        for (std::ptrdiff_t y = 0; y < ny_; ++y) {
            double* row = &values_[reach + y * (nx_ + 2 * reach)];
            std::copy_n(&values[y * nx_], nx_, row);
            fill_end(row, &image[y * nx_], sign, 1, model.ends[0]);
            fill_end(row + nx_ - 1, &image[(y + 1) * nx_ - 1], sign, -1, model.ends[1]);
        }
    }

    void fill_end(double* end, const double* image, double sign, std::ptrdiff_t inward,
                  BoundaryKind kind) const {
        for (std::ptrdiff_t depth = 1; depth <= reach; ++depth) {
            double& ghost = end[-inward * depth];
            switch (kind) {
            case BoundaryKind::periodic:
                ghost = end[inward * (nx_ - depth)];
                break;
            case BoundaryKind::wall:
                ghost = sign * image[inward * (depth - 1)];
                break;
            case BoundaryKind::open:
                ghost = end[0] + sign * (image[0] - image[inward * depth]);
                break;
            }
        }
    }

    std::ptrdiff_t nx_;
    std::ptrdiff_t ny_;
    Plane values_;
};

/// δ⁶/64 of the values that `at` gives for offsets from −3 to 3. A checkerboard has −1 times
/// itself.
template <class At> double sixth_difference(const At& at) {
    return ((at(-3) + at(3)) - 6 * (at(-2) + at(2)) + 15 * (at(-1) + at(1)) - 20 * at(0)) / 64;
}

} // namespace phasecheck::wagner
