// Vector loops along the rows of a grid. Those of the screen are in screen_loops.hpp.

#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace phasecheck {

/// Room for so many values that starts on a line of the cache, where vectors are quickest to store.
template <class Real> Real* aligned_room(std::vector<Real>& room, std::size_t count) {
    constexpr std::size_t line = 64;
    room.resize(std::max(room.size(), count + line / sizeof(Real)));
    return room.data() + -reinterpret_cast<std::uintptr_t>(room.data()) % line / sizeof(Real);
}

/// Σ w|a − b|, where w is 1 if `weights` is null.
double distance_between(const double* a, const double* b, const double* weights,
                        std::size_t length);

/// Adds each |a − b| to `sums`.
void add_distances(const double* a, const double* b, std::span<double> sums);

/// The square of how far each value times `sign` goes beyond the level times `sign`, or else 0.
void squared_excess(std::span<const double> values, double level, double sign, double* into);

/// The largest |u − frame|², where a component that is null counts as none.
double largest_squared_speed(const std::array<const double*, 3>& velocity,
                             const std::array<double, 3>& frame, std::size_t length);

/// Adds to `sums` the product of two rows.
void add_products(const double* a, const double* b, std::span<double> sums);

} // namespace phasecheck
