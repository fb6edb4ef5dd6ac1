// Vector loops along the rows of a grid. Those of the screen are in screen_loops.hpp.

#pragma once

#include "measure/function_table.hpp"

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

double weighted_sum(const double* values, std::span<const double> weights);

/// The largest |value − `level`|.
double largest_distance(std::span<const double> values, double level);

/// Sets `into` to `from` plus the table's value at each x + `offset`. Those two may be one row.
void add_looked_up(const FunctionTable& table, const double* x, double offset, const double* from,
                   std::span<double> into);

/// With d = (value − `level`)·`scale`: adds max(d, 0)² to `squares`. Returns the sum of those, and
/// the weighted sum of `smooth_step(d)`.
std::array<double, 2> add_inside(const double* values, double level, double scale,
                                 std::span<const double> weights, double* squares);

/// It rises from 0 at d = −½ to 1 at d = ½.
inline double smooth_step(double d) {
    const double t = std::clamp(d + 0.5, 0.0, 1.0);
    return t * t * (3 - 2 * t);
}

/// The places where just one of two rows is below the level. `found` must have room for all.
std::size_t find_straddles(const double* a, const double* b, std::size_t length, double level,
                           std::size_t* found);

/// A difference over seven rows, or over one row from seven places on.
struct SevenPoints {
    std::array<const double*, 7> values = {};
    /// A factor for each node if they `vary`, and else one for all.
    std::array<const double*, 7> factors = {};
    bool vary = false;
};

/// The weighted sum of the difference's squares.
double sum_of_squares(const SevenPoints& difference, std::span<const double> weights);

} // namespace phasecheck
