// The loops that nearly all values of large output pass through, on the processor's widest vectors.

#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <span>
#include <string_view>

namespace phasecheck::readers {

/// Where converted values go. Floats take only what they can hold exactly.
template <class Real> struct Destination {
    std::array<Real*, 3> components = {}; ///< the first alone, or all three
    double scale = 1;
    /// They will not be read soon, so they go to memory without passing through the cache.
    bool is_far = false;
};

/// The values of so many points, from floats if `single` or else doubles, in this machine's order.
void convert_native(const char* bytes, bool single, std::size_t count,
                    const Destination<double>& into);
void convert_native(const char* bytes, bool single, std::size_t count,
                    const Destination<float>& into);

/// Makes the far values of this thread visible to others.
void finish_far_values();

/// Whether a character is `other`, a blank or a control.
bool holds_blank_or(std::string_view text, char other);

struct Extremes {
    double lowest = std::numeric_limits<double>::infinity(); ///< of the finite values
    double highest = -std::numeric_limits<double>::infinity();
    std::size_t non_finite = 0;

    void add(std::span<const double> values);
    void add(const Extremes& other);
};

} // namespace phasecheck::readers
