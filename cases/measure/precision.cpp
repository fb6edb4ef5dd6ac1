#include "measure/precision.hpp"

#include "measure/planes.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace phasecheck {
namespace {

/// What a float reads back as, once printed with the fewest digits that identify it.
double shortest_spelling(float value) {
    std::array<char, 32> text = {};
    const char* const end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
    double read = 0;
    std::from_chars(text.data(), end, read);
    return read;
}

} // namespace

bool shows_single_precision(const Snapshot& snapshot) {
    // Any number of six digits is the spelling of some float, so such text shows nothing.
    constexpr double seven_digits = 1e-6;
    const Rounding& rounding = snapshot.density_rounding;
    const auto is_float = [&](double density) {
        const auto nearest = static_cast<float>(density);
        return std::abs(density - nearest) <= rounding.of(density) ||
               density == shortest_spelling(nearest);
    };
    const double largest = planes_of(snapshot.grid, snapshot.density)->all.highest;
    return rounding.of(largest) < seven_digits * largest &&
           std::ranges::all_of(snapshot.density, is_float);
}

} // namespace phasecheck
