#pragma once

#include "wagner/kernel.hpp"

#include <cstddef>

namespace phasecheck::wagner {

/// How far the widest stencil reaches.
constexpr std::ptrdiff_t reach = 3;

/// Fills `reach` values beyond each end of a row of `count` sites. `image` is the row that this
/// one turns into when x is reversed, apart from `sign`: itself for a moment, and the row of the
/// reflected direction for a population.
///
/// A wall is a mirror. At an open end, whatever a mirror would keep is reflected oddly about its
/// value on the end node, and whatever a mirror would reverse is kept. That makes ∇²ρ zero on the
/// end node, so it has the bulk chemical potential.
inline void fill_ghosts(double* row, const double* image, double sign, std::ptrdiff_t count,
                        const Ends& ends) {
    for (const int side : {0, 1}) {
        const std::ptrdiff_t end = side == 0 ? 0 : count - 1;
        const std::ptrdiff_t inward = side == 0 ? 1 : -1;
        for (std::ptrdiff_t depth = 1; depth <= reach; ++depth) {
            double& ghost = row[end - inward * depth];
            switch (ends[side]) {
            case BoundaryKind::periodic:
                ghost = row[end + inward * (count - depth)];
                break;
            case BoundaryKind::wall:
                ghost = sign * image[end + inward * (depth - 1)];
                break;
            case BoundaryKind::open:
                ghost = row[end] + sign * (image[end] - image[end + inward * depth]);
                break;
            }
        }
    }
}

/// Whether a quantity keeps its sign when x is reversed.
enum class Parity { even = 1, odd = -1 };

/// A row of values that may be read up to `reach` beyond its ends.
class Line {
public:
    Line(const Plane& values, const Ends& ends, Parity parity = Parity::even)
        : values_(values.size() + 2 * reach) {
        double* row = values_.data() + reach;
        std::copy(values.begin(), values.end(), row);
        fill_ghosts(row, row, static_cast<int>(parity), std::ssize(values), ends);
    }

    double operator[](std::ptrdiff_t x) const { return values_[x + reach]; }

private:
    Plane values_;
};

/// δ⁶/64 as weights for the centre and for each distance from it.
constexpr std::array<double, reach + 1> filter_weights = {-20.0 / 64, 15.0 / 64, -6.0 / 64,
                                                          1.0 / 64};

} // namespace phasecheck::wagner
