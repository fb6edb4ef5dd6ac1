#include "stored/vector_loops.hpp"

#include "phasecheck/base/vector_targets.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stored/vector_loops.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace phasecheck::readers::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());
constexpr std::size_t line_bytes = 64; ///< of the cache
constexpr std::size_t line_values = line_bytes / sizeof(double);

template <class Real, std::size_t Components, class Target>
HWY_INLINE void convert_each(const char* bytes, std::size_t first, std::size_t end,
                             const Destination<Target>& into) {
    for (std::size_t i = first; i < end; ++i) {
        for (std::size_t c = 0; c < Components; ++c) {
            Real value = 0;
            std::memcpy(&value, bytes + (i * Components + c) * sizeof value, sizeof value);
            into.components[c][i] = static_cast<Target>(value * into.scale);
        }
    }
}

template <class Real, std::size_t Components, bool Far>
HWY_INLINE void convert_vectors(const char* bytes, std::size_t first, std::size_t end,
                                const Destination<double> into) {
    const hn::Rebind<Real, Tag> stored;
    const auto scale = hn::Set(Tag(), into.scale);
    const auto put = [&](auto values, double* place) HWY_ATTR {
        auto wide = scale;
        if constexpr (std::is_same_v<Real, float>) {
            wide *= hn::PromoteTo(Tag(), values);
        } else {
            wide *= values;
        }
        Far ? hn::Stream(wide, Tag(), place) : hn::StoreU(wide, Tag(), place);
    };
    for (std::size_t i = first; i < end; i += lanes) {
        const auto* const from = reinterpret_cast<const Real*>(bytes) + i * Components;
        hwy::Prefetch(from + 2048 / sizeof(Real)); // the processor's own stops at each page
        if constexpr (Components == 1) {
            put(hn::LoadU(stored, from), into.components[0] + i);
        } else {
            auto x = hn::Zero(stored);
            auto y = x;
            auto z = x;
            hn::LoadInterleaved3(stored, from, x, y, z);
            put(x, into.components[0] + i);
            put(y, into.components[1] + i);
            put(z, into.components[2] + i);
        }
    }
}

/// Only whole lines of the cache can pass it by.
template <class Real, std::size_t Components>
HWY_INLINE void convert(const char* bytes, std::size_t count, const Destination<double>& into) {
    const auto until_line = [&](std::size_t c) {
        return -reinterpret_cast<std::uintptr_t>(into.components[c % Components]) % line_bytes /
               sizeof(double);
    };
    std::size_t done = 0;
    if (into.is_far && count >= 8 * line_values && until_line(0) == until_line(1) &&
        until_line(0) == until_line(2)) {
        done = count - (count - until_line(0)) % line_values;
        convert_each<Real, Components>(bytes, 0, until_line(0), into);
        convert_vectors<Real, Components, true>(bytes, until_line(0), done, into);
    }
    const std::size_t whole = count - (count - done) % lanes;
    convert_vectors<Real, Components, false>(bytes, done, whole, into);
    convert_each<Real, Components>(bytes, whole, count, into);
}

template <std::size_t Components>
HWY_INLINE void copy_floats(const char* bytes, std::size_t count, const Destination<float> into) {
    const hn::ScalableTag<float> tag;
    const std::size_t whole = count - count % hn::Lanes(tag);
    for (std::size_t i = 0; i < whole; i += hn::Lanes(tag)) {
        const auto* const from = reinterpret_cast<const float*>(bytes) + i * Components;
        hwy::Prefetch(from + 512);
        if constexpr (Components == 1) {
            hn::StoreU(hn::LoadU(tag, from), tag, into.components[0] + i);
        } else {
            hwy::Prefetch(from + 512 + line_bytes / sizeof(float));
            auto x = hn::Zero(tag);
            auto y = x;
            auto z = x;
            hn::LoadInterleaved3(tag, from, x, y, z);
            hn::StoreU(x, tag, into.components[0] + i);
            hn::StoreU(y, tag, into.components[1] + i);
            hn::StoreU(z, tag, into.components[2] + i);
        }
    }
    convert_each<float, Components>(bytes, whole, count, into);
}

} // namespace

void copy_any(const char* bytes, std::size_t count, const Destination<float>& into, bool single,
              bool triples) {
    if (single) {
        triples ? copy_floats<3>(bytes, count, into) : copy_floats<1>(bytes, count, into);
    } else {
        triples ? convert_each<double, 3>(bytes, 0, count, into)
                : convert_each<double, 1>(bytes, 0, count, into);
    }
}

void convert_any(const char* bytes, std::size_t count, const Destination<double>& into, bool single,
                 bool triples) {
    if (single) {
        triples ? convert<float, 3>(bytes, count, into) : convert<float, 1>(bytes, count, into);
    } else {
        triples ? convert<double, 3>(bytes, count, into) : convert<double, 1>(bytes, count, into);
    }
}

bool find_blank_or(std::string_view text, char other) {
    const hn::ScalableTag<std::uint8_t> tag;
    const auto* const bytes = reinterpret_cast<const std::uint8_t*>(text.data());
    const auto wanted = hn::Set(tag, static_cast<std::uint8_t>(other));
    auto least = hn::Set(tag, 0xFF);
    std::size_t i = 0;
    for (; i + hn::Lanes(tag) <= text.size(); i += hn::Lanes(tag)) {
        const auto own = hn::LoadU(tag, bytes + i);
        least = hn::Min(least, hn::IfThenZeroElse(own == wanted, own));
    }
    const auto is_one = [&](char c) { return c == other || static_cast<std::uint8_t>(c) <= ' '; };
    return !hn::AllTrue(tag, hn::Max(least, hn::Set(tag, ' ' + 1)) == least) ||
           std::ranges::any_of(text.substr(i), is_one);
}

/// Takes the values that fill whole vectors, and returns their number; none if one is not finite.
std::size_t add_finite(std::span<const double> values, Extremes& extremes) {
    constexpr std::size_t chains = 4;
    const std::size_t whole = values.size() - values.size() % (chains * lanes);
    const auto zero = hn::Zero(Tag());
    const auto low = hn::Set(Tag(), extremes.lowest);
    const auto high = hn::Set(Tag(), extremes.highest);
    std::array lowest = {low, low, low, low};
    std::array highest = {high, high, high, high};
    std::array nothing = {zero, zero, zero, zero}; // 0·x is NaN unless x is finite
    for (std::size_t i = 0; i < whole; i += chains * lanes) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < chains; ++k) {
            const auto value = hn::LoadU(Tag(), &values[i + k * lanes]);
            lowest[k] = hn::Min(lowest[k], value);
            highest[k] = hn::Max(highest[k], value);
            nothing[k] = hn::MulAdd(zero, value, nothing[k]);
        }
    }
    if (!hn::AllTrue(Tag(), nothing[0] + nothing[1] + nothing[2] + nothing[3] == zero)) {
        return 0;
    }
    for (std::size_t k = 0; k < chains; ++k) {
        extremes.add(Extremes{hn::GetLane(hn::MinOfLanes(Tag(), lowest[k])),
                              hn::GetLane(hn::MaxOfLanes(Tag(), highest[k]))});
    }
    return whole;
}

} // namespace phasecheck::readers::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck::readers {

void convert_native(const char* bytes, bool single, std::size_t count,
                    const Destination<double>& into) {
    PHASECHECK_WIDEST(convert_any)(bytes, count, into, single, into.components[1] != nullptr);
}

void convert_native(const char* bytes, bool single, std::size_t count,
                    const Destination<float>& into) {
    PHASECHECK_WIDEST(copy_any)(bytes, count, into, single, into.components[1] != nullptr);
}

void finish_far_values() {
    hwy::FlushStream();
}

bool holds_blank_or(std::string_view text, char other) {
    return PHASECHECK_WIDEST(find_blank_or)(text, other);
}

void Extremes::add(std::span<const double> values) {
    for (const double value : values.subspan(PHASECHECK_WIDEST(add_finite)(values, *this))) {
        if (std::isfinite(value)) {
            add(Extremes{value, value});
        } else {
            ++non_finite;
        }
    }
}

void Extremes::add(const Extremes& other) {
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
    non_finite += other.non_finite;
}

} // namespace phasecheck::readers
#endif
