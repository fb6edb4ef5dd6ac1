#include "measure/precision.hpp"

#include "measure/planes.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <array>
#include <atomic>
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
    const double largest = planes_of(snapshot, density_field)->all.highest;
    const bool has_digits = rounding.of(largest) < seven_digits * largest;
    if (!has_digits || rounding.relative >= single_rounding) {
        return has_digits; // any value is then within its rounding of a float
    }
    const SweptSnapshot swept(snapshot);
    std::atomic<bool> all = true;
    const auto test = [&](std::size_t /*part*/, const PassedRow& row) {
        if (!std::all_of(row.values[0], row.values[0] + swept.grid().count(0), is_float)) {
            all = false;
        }
    };
    pass_rows(swept, {density_field}, test, [&](std::size_t, std::size_t) { return all.load(); });
    return all;
}

} // namespace phasecheck
