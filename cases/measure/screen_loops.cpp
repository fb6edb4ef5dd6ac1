#include "measure/screen_loops.hpp"

#include "phasecheck/base/vector_targets.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/screen_loops.cpp"
#include <hwy/foreach_target.h>

#include "measure/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::HWY_NAMESPACE {
namespace {

template <class Tag, class Real> HWY_INLINE hn::Vec<Tag> as_doubles(Tag tag, const Real* values) {
    if constexpr (std::is_same_v<Real, float>) {
        return hn::PromoteTo(tag, hn::LoadU(hn::Rebind<float, Tag>(), values));
    } else {
        return hn::LoadU(tag, values);
    }
}

/// Fetches the share of `ahead` that goes with a vector of two rows, into the second level of the
/// cache.
template <class Tag> HWY_INLINE void fetch(Tag /*tag*/, const char* ahead, std::size_t place) {
    constexpr std::size_t size = 2 * sizeof(hn::TFromD<Tag>);
    __builtin_prefetch(ahead + size * place, 0, 2);
    if constexpr (size * hn::MaxLanes(Tag()) > 64) {
        __builtin_prefetch(ahead + size * place + 64, 0, 2);
    }
}

template <std::size_t Rows, class Real>
HWY_INLINE void summarise_some(const Real* values, std::size_t length,
                               const PlaceSummaries<Real> places, Summary* rows, Summary& whole,
                               const char* ahead) {
    in_vectors<Real>(0, length, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const hn::CappedTag<double, hn::MaxLanes(decltype(tag)())> wide;
        constexpr std::size_t halves =
            hn::MaxLanes(decltype(tag)()) / hn::MaxLanes(decltype(wide)());
        std::array sums = {hn::Zero(wide), hn::Zero(wide)};
        std::array lowest = {hn::LoadU(tag, values + first),
                             hn::LoadU(tag, values + (Rows - 1) * length + first)};
        std::array highest = lowest;
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            fetch(tag, ahead, i);
            auto low = hn::LoadU(tag, places.lowest + i);
            auto high = hn::LoadU(tag, places.highest + i);
#pragma GCC unroll 2
            for (std::size_t row = 0; row < Rows; ++row) {
                const auto value = hn::LoadU(tag, values + row * length + i);
                low = hn::Min(low, value);
                high = hn::Max(high, value);
                lowest[row] = hn::Min(lowest[row], value);
                highest[row] = hn::Max(highest[row], value);
            }
            hn::StoreU(low, tag, places.lowest + i);
            hn::StoreU(high, tag, places.highest + i);
            std::array own = {hn::Zero(wide), hn::Zero(wide)};
#pragma GCC unroll 2
            for (std::size_t half = 0; half < halves; ++half) {
                const std::size_t place = i + half * hn::Lanes(wide);
                auto sum = hn::LoadU(wide, places.sums + place);
#pragma GCC unroll 2
                for (std::size_t row = 0; row < Rows; ++row) {
                    const auto value = as_doubles(wide, values + row * length + place);
                    sum += value;
                    own[row] = half == 0 ? value : own[row] + value;
                }
                hn::StoreU(sum, wide, places.sums + place);
            }
#pragma GCC unroll 2
            for (std::size_t row = 0; row < Rows; ++row) {
                sums[row] += own[row];
            }
        }
#pragma GCC unroll 2
        for (std::size_t row = 0; row < Rows; ++row) {
            const Summary own = {sum_of(wide, sums[row]), lowest_of(tag, lowest[row]),
                                 highest_of(tag, highest[row])};
            rows[row].add(own);
            whole.add(own);
        }
    });
}

template <class Real>
void summarise(const Real* first, std::size_t length, const PlaceSummaries<Real>& places,
               std::span<Summary> rows, Summary& whole, const char* ahead) {
    Summary all = whole;
    std::size_t row = 0;
    for (; row + 1 < rows.size(); row += 2) {
        summarise_some<2>(first + row * length, length, places, &rows[row], all,
                          ahead + row * length * sizeof(Real));
    }
    if (row < rows.size()) {
        summarise_some<1>(first + row * length, length, places, &rows[row], all,
                          ahead + row * length * sizeof(Real));
    }
    whole = all;
}

template <std::size_t Components, class Real>
HWY_INLINE RowChange change_with(const RowPair<Real> density, const RowPair<Real>* velocity,
                                 std::span<const Real> sizes, const ChangeScales& scales,
                                 const char* ahead) {
    std::array<RowPair<Real>, 3> flows = {};
    std::copy_n(velocity, Components, flows.begin());
    RowChange result;
    in_vectors<Real>(0, sizes.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const auto shift = hn::Set(tag, static_cast<Real>(scales.shift));
        const auto least = hn::Set(tag, static_cast<Real>(scales.least));
        const auto density_blur = hn::Set(tag, static_cast<Real>(scales.density_blur));
        const auto velocity_blur = hn::Set(tag, static_cast<Real>(scales.velocity_blur));
        auto size = hn::Zero(tag);
        auto mass = size;
        auto kicks = size;
        auto largest_step = size;
        auto largest_share = size;
        auto largest_kick = size;
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            fetch(tag, ahead, i);
            const auto before = hn::LoadU(tag, density.before + i);
            const auto after = hn::LoadU(tag, density.after + i);
            const auto cell = hn::LoadU(tag, &sizes[i]);
            const auto rho = hn::Max(hn::Max(before, after) + shift, least);
            const auto step = hn::Abs(after - before);
            size = hn::MulAdd(cell, step, size);
            mass = hn::MulAdd(cell, after - before, mass);
            largest_step = hn::Max(largest_step, step);
            largest_share = hn::Max(largest_share, (step - density_blur) / rho);
            auto all = hn::Zero(tag);
            auto most = all;
#pragma GCC unroll 3
            for (std::size_t c = 0; c != Components; ++c) {
                const auto u = hn::LoadU(tag, flows[c].after + i);
                const auto kick = hn::Abs(u - hn::LoadU(tag, flows[c].before + i));
                const auto sure = hn::NegMulAdd(velocity_blur, hn::Abs(u), kick);
                all = c == 0 ? kick : all + kick;
                most = c == 0 ? sure : hn::Max(most, sure);
            }
            kicks = hn::MulAdd(cell * rho, all, kicks);
            largest_kick = hn::Max(largest_kick, most);
        }
        result = {result.size + sum_of(tag, size),
                  result.mass + sum_of(tag, mass),
                  result.kicks + sum_of(tag, kicks),
                  std::max(result.step, highest_of(tag, largest_step)),
                  std::max(result.share, highest_of(tag, largest_share)),
                  std::max(result.kick, highest_of(tag, largest_kick))};
    });
    return result;
}

template <class Real>
RowChange change(RowPair<Real> density, std::span<const RowPair<Real>> velocity,
                 std::span<const Real> sizes, const ChangeScales& scales, const char* ahead) {
    switch (velocity.size()) {
    case 0:
        return change_with<0>(density, velocity.data(), sizes, scales, ahead);
    case 1:
        return change_with<1>(density, velocity.data(), sizes, scales, ahead);
    case 2:
        return change_with<2>(density, velocity.data(), sizes, scales, ahead);
    default:
        return change_with<3>(density, velocity.data(), sizes, scales, ahead);
    }
}

template <class Real>
HWY_FLATTEN std::array<double, 4> overlaps(const RowPair<Real> density,
                                           const std::array<RowPair<Real>, 4>& nodes_beside,
                                           std::span<const Real> inner, const char* ahead) {
    const std::array<RowPair<Real>, 4> beside = nodes_beside;
    std::array<double, 4> result = {};
    const auto add = [&](auto tag, std::size_t first, std::size_t end, std::size_t reach) HWY_ATTR {
        std::array sums = {hn::Zero(tag), hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)};
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto at = [&](const Real* row) HWY_ATTR { return hn::LoadU(tag, row + i); };
            const auto along = [&](std::size_t axis, auto step, RowPair<Real> below,
                                   RowPair<Real> above) HWY_ATTR {
                const auto earlier = at(below.before) - at(above.before);
                const auto later = at(below.after) - at(above.after);
                sums[axis] = hn::MulAdd(step, earlier + later, sums[axis]);
                return hn::Abs(earlier) + hn::Abs(later);
            };
            fetch(tag, ahead, i);
            const auto step = at(density.after) - at(density.before);
            const auto counts = at(inner.data());
            const auto along_x =
                along(0, counts * step, {density.before - reach, density.after - reach},
                      {density.before + reach, density.after + reach});
            const auto sizes = hn::MulAdd(counts, along_x, along(1, step, beside[0], beside[1])) +
                               along(2, step, beside[2], beside[3]);
            sums[3] = hn::MulAdd(hn::Abs(step), sizes, sums[3]);
        }
#pragma GCC unroll 4
        for (std::size_t n = 0; n < 4; ++n) {
            result[n] += sum_of(tag, sums[n]);
        }
    };
    // The first node and the last have no neighbour to read. The vectors in between are aligned.
    const hn::CappedTag<Real, 1> single;
    const std::size_t last = inner.size() - 1;
    const std::size_t start = std::min(hn::Lanes(hn::ScalableTag<Real>()), last);
    add(single, 0, 1, 0);
    if (last > 0) {
        add(single, 1, start, 1);
        in_vectors<Real>(start, last, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
            add(tag, first, end, 1);
        });
        add(single, last, last + 1, 0);
    }
    return result;
}

template <class Real>
std::array<std::size_t, 3> count_above(std::span<const Real> values,
                                       const std::array<double, 3>& levels) {
    // No float lies between a level and the one just below it.
    const auto below = [&](std::size_t n) {
        const auto nearest = static_cast<Real>(levels[n]);
        return nearest > levels[n] ? std::nextafter(nearest, std::numeric_limits<Real>::lowest())
                                   : nearest;
    };
    std::array<std::size_t, 3> result = {};
    in_vectors<Real>(0, values.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const hn::RebindToSigned<decltype(tag)> whole;
        const std::array level = {hn::Set(tag, below(0)), hn::Set(tag, below(1)),
                                  hn::Set(tag, below(2))};
        std::array counts = {hn::Zero(whole), hn::Zero(whole), hn::Zero(whole)};
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto value = hn::LoadU(tag, &values[i]);
#pragma GCC unroll 3
            for (std::size_t n = 0; n < 3; ++n) { // a true mask is −1
                counts[n] -= hn::BitCast(whole, hn::VecFromMask(tag, value > level[n]));
            }
        }
#pragma GCC unroll 3
        for (std::size_t n = 0; n < 3; ++n) {
            result[n] += hn::GetLane(hn::SumOfLanes(whole, counts[n]));
        }
    });
    return result;
}

template <class Real>
Motion motion(const std::array<const Real*, 3>& velocity, const std::array<double, 3>& frame,
              const Real* density, std::span<const double> weights, const char* ahead) {
    const std::array<const Real*, 3> rows = velocity;
    Motion result;
    in_vectors(0, weights.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const std::array flow = {hn::Set(tag, frame[0]), hn::Set(tag, frame[1]),
                                 hn::Set(tag, frame[2])};
        auto most = hn::Zero(tag);
        auto sum = most;
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            __builtin_prefetch(ahead + 2 * sizeof(Real) * i, 0, 2);
            auto square = hn::Zero(tag);
#pragma GCC unroll 3
            for (std::size_t c = 0; c < 3; ++c) {
                const auto u = as_doubles(tag, rows[c] + i) - flow[c];
                square = hn::MulAdd(u, u, square);
            }
            most = hn::Max(most, square);
            if (density != nullptr) {
                sum = hn::MulAdd(square * as_doubles(tag, density + i), hn::LoadU(tag, &weights[i]),
                                 sum);
            }
        }
        result.add({highest_of(tag, most), sum_of(tag, sum) / 2});
    });
    return result;
}

/// Of the values `at(0)` to `at(8)`.
template <class Tag, class At> HWY_INLINE hn::Vec<Tag> eighth_of(Tag tag, const At& at) {
    auto sum = hn::MulAdd(hn::Set(tag, -8), at(1) + at(7), at(0) + at(8));
    sum = hn::MulAdd(hn::Set(tag, 28), at(2) + at(6), sum);
    sum = hn::MulAdd(hn::Set(tag, -56), at(3) + at(5), sum);
    return hn::MulAdd(hn::Set(tag, 70), at(4), sum);
}

template <class Tag, class At>
HWY_INLINE hn::Mask<Tag> does_harm(Tag tag, const At& at, const Harmless harmless) {
    return hn::Abs(eighth_of(tag, at)) > hn::MulAdd(hn::Set(tag, harmless.relative), hn::Abs(at(4)),
                                                    hn::Set(tag, harmless.absolute));
}

/// Whether the four differences from the first value on all do harm.
template <class Tag, class Real>
HWY_INLINE bool is_rough(Tag tag, const Real* values, const Harmless harmless) {
#if HWY_TARGET != HWY_SCALAR && HWY_CAP_GE256
    // Shuffles are cheaper than more conversions.
    std::array<hn::Vec<Tag>, 9> from = {};
    from[0] = as_doubles(tag, values);
#pragma GCC unroll 2
    for (std::size_t k = 0; k < 8; k += 4) {
        from[k + 4] = as_doubles(tag, values + k + 4);
        from[k + 2] = hn::ConcatLowerUpper(tag, from[k + 4], from[k]);
        from[k + 1] = hn::CombineShiftRightBytes<8>(tag, from[k + 2], from[k]);
        from[k + 3] = hn::CombineShiftRightBytes<8>(tag, from[k + 4], from[k + 2]);
    }
    const auto at = [&](std::size_t k) HWY_ATTR { return from[k]; };
    return hn::AllTrue(tag, does_harm(tag, at, harmless));
#else
    bool rough = true;
    for (std::size_t i = 0; i < 4 && rough; i += hn::Lanes(tag)) {
        const auto at = [&](std::size_t k) HWY_ATTR { return as_doubles(tag, values + i + k); };
        rough = hn::AllTrue(tag, does_harm(tag, at, harmless));
    }
    return rough;
#endif
}

template <class Real>
HWY_FLATTEN std::size_t rough_along(const Real* values, std::size_t rows, std::size_t length,
                                    std::size_t last, const Harmless harmless, std::size_t* found) {
    std::size_t count = 0;
    for (std::size_t row = 0; row < rows * length; row += length) {
        for (std::size_t place = row; place <= row + last; place += 16) {
            if (HWY_UNLIKELY(is_rough(hn::CappedTag<double, 4>(), values + place, harmless))) {
                found[count++] = place;
            }
        }
    }
    return count;
}

template <class Tag, class Real>
HWY_INLINE hn::Mask<Tag> harms_across(Tag tag, const Real* values, std::size_t stride,
                                      const Harmless harmless) {
    const auto at = [&](std::size_t k) HWY_ATTR { return as_doubles(tag, values + k * stride); };
    return does_harm(tag, at, harmless);
}

template <class Real>
HWY_FLATTEN std::size_t rough_across(const Real* values, std::size_t nodes, std::size_t stride,
                                     const Harmless harmless, std::size_t* found) {
    std::size_t count = 0;
    in_vectors(0, nodes, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            // The two ends are the least alike, so they rule out the most.
            const auto ends = hn::And(harms_across(tag, values + i, stride, harmless),
                                      harms_across(tag, values + i + 3 * stride, stride, harmless));
            if (!hn::AllFalse(tag, ends)) {
                const auto between =
                    hn::And(harms_across(tag, values + i + stride, stride, harmless),
                            harms_across(tag, values + i + 2 * stride, stride, harmless));
                count += add_places(tag, hn::And(ends, between), i, found + count);
            }
        }
    });
    return count;
}

template <class Real> ScreenLoops<Real> loops_for() {
    return {summarise<Real>, change<Real>,      overlaps<Real>,    count_above<Real>,
            motion<Real>,    rough_along<Real>, rough_across<Real>};
}

} // namespace

double eighth(const std::array<double, 9>& values) {
    const hn::CappedTag<double, 1> tag;
    return hn::GetLane(
        eighth_of(tag, [&](std::size_t k) HWY_ATTR { return hn::LoadU(tag, &values[k]); }));
}

ScreenLoops<float> float_loops() {
    return loops_for<float>();
}

ScreenLoops<double> double_loops() {
    return loops_for<double>();
}

} // namespace phasecheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck {

double eighth_difference(const std::array<double, 9>& values) {
    return PHASECHECK_WIDEST(eighth)(values);
}

template <> const ScreenLoops<float>& ScreenLoops<float>::widest() {
    static const ScreenLoops loops = PHASECHECK_WIDEST(float_loops)();
    return loops;
}

template <> const ScreenLoops<double>& ScreenLoops<double>::widest() {
    static const ScreenLoops loops = PHASECHECK_WIDEST(double_loops)();
    return loops;
}

} // namespace phasecheck
#endif
