#include "measure/row_loops.hpp"

#include "phasecheck/base/vector_targets.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/row_loops.cpp"
#include <hwy/foreach_target.h>

#include "measure/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::HWY_NAMESPACE {

double distance(const double* a, const double* b, const double* weights, std::size_t length) {
    double result = 0;
    in_vectors(0, length, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        auto sum = hn::Zero(tag);
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto gap = hn::Abs(hn::LoadU(tag, a + i) - hn::LoadU(tag, b + i));
            sum += weights == nullptr ? gap : gap * hn::LoadU(tag, weights + i);
        }
        result += sum_of(tag, sum);
    });
    return result;
}

void add_gaps(const double* a, const double* b, std::span<double> sums) {
    in_vectors(0, sums.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            hn::StoreU(hn::LoadU(tag, &sums[i]) +
                           hn::Abs(hn::LoadU(tag, a + i) - hn::LoadU(tag, b + i)),
                       tag, &sums[i]);
        }
    });
}

double weigh(const double* values, std::span<const double> weights) {
    double result = 0;
    in_vectors(0, weights.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        auto sum = hn::Zero(tag);
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            sum += hn::LoadU(tag, values + i) * hn::LoadU(tag, &weights[i]);
        }
        result += sum_of(tag, sum);
    });
    return result;
}

double farthest(std::span<const double> values, double level) {
    double result = 0;
    in_vectors(0, values.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        auto most = hn::Zero(tag);
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            most = hn::Max(hn::Abs(hn::LoadU(tag, &values[i]) - hn::Set(tag, level)), most);
        }
        result = std::max(result, highest_of(tag, most));
    });
    return result;
}

void look_up(const FunctionTable& table, const double* x, double offset, const double* from,
             std::span<double> into) {
    const double* const pieces = table.pieces.front().data();
    in_vectors(0, into.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const hn::RebindToSigned<decltype(tag)> whole;
        const auto shift = hn::Set(tag, offset - table.first);
        const auto scale = hn::Set(tag, table.steps_per_unit);
        const auto last = hn::Set(tag, static_cast<double>(table.pieces.size() - 1));
        const auto magic = hn::Set(tag, 0x1p52); // leaves a whole number in the lowest bits
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto place =
                hn::Min(hn::Max((hn::LoadU(tag, x + i) + shift) * scale, hn::Zero(tag)), last);
            const auto step = hn::Floor(place);
            const auto index = hn::BitCast(whole, hn::MulAdd(step, hn::Set(tag, 3), magic)) -
                               hn::BitCast(whole, magic);
            const auto parabola = [&](const auto& factor) HWY_ATTR {
                const auto t = place - step;
                hn::StoreU(hn::MulAdd(hn::MulAdd(factor(2), t, factor(1)), t, factor(0)) +
                               hn::LoadU(tag, from + i),
                           tag, &into[i]);
            };
            // In a bulk phase, all lanes share a piece.
            if (const auto own = hn::GetLane(index);
                hn::AllTrue(whole, index == hn::Set(whole, own))) {
                parabola([&](int power) HWY_ATTR { return hn::Set(tag, pieces[own + power]); });
            } else {
                parabola([&](int power)
                             HWY_ATTR { return hn::GatherIndex(tag, pieces + power, index); });
            }
        }
    });
}

std::array<double, 2> inside(const double* values, double level, double scale,
                             std::span<const double> weights, double* squares) {
    std::array<double, 2> result = {};
    in_vectors(0, weights.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const auto zero = hn::Zero(tag);
        auto sum = zero;
        auto size = zero;
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto d = (hn::LoadU(tag, values + i) - hn::Set(tag, level)) * hn::Set(tag, scale);
            const auto square = hn::Max(d, zero) * hn::Max(d, zero);
            hn::StoreU(hn::LoadU(tag, squares + i) + square, tag, squares + i);
            sum += square;
            const auto t = hn::Min(hn::Max(d + hn::Set(tag, 0.5), zero), hn::Set(tag, 1));
            size = hn::MulAdd(t * t * (hn::Set(tag, 3) - t - t), hn::LoadU(tag, &weights[i]), size);
        }
        result = {result[0] + sum_of(tag, sum), result[1] + sum_of(tag, size)};
    });
    return result;
}

std::size_t straddles(const double* a, const double* b, std::size_t length, double level,
                      std::size_t* found) {
    std::size_t count = 0;
    in_vectors(0, length, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const auto middle = hn::Set(tag, level);
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto differ =
                hn::Xor(hn::LoadU(tag, a + i) < middle, hn::LoadU(tag, b + i) < middle);
            if (HWY_UNLIKELY(!hn::AllFalse(tag, differ))) {
                count += add_places(tag, differ, i, found + count);
            }
        }
    });
    return count;
}

template <bool Vary>
HWY_INLINE double squares_with(const SevenPoints points, std::span<const double> weights) {
    double result = 0;
    in_vectors(0, weights.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        auto sum = hn::Zero(tag);
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            auto slope = hn::Zero(tag);
#pragma GCC unroll 7
            for (std::size_t n = 0; n < 7; ++n) {
                const auto factor =
                    Vary ? hn::LoadU(tag, points.factors[n] + i) : hn::Set(tag, *points.factors[n]);
                slope = hn::MulAdd(factor, hn::LoadU(tag, points.values[n] + i), slope);
            }
            sum = hn::MulAdd(slope * slope, hn::LoadU(tag, &weights[i]), sum);
        }
        result += sum_of(tag, sum);
    });
    return result;
}

double squared_differences(const SevenPoints& points, std::span<const double> weights) {
    return points.vary ? squares_with<true>(points, weights) : squares_with<false>(points, weights);
}

} // namespace phasecheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck {

double distance_between(const double* a, const double* b, const double* weights,
                        std::size_t length) {
    return PHASECHECK_WIDEST(distance)(a, b, weights, length);
}

void add_distances(const double* a, const double* b, std::span<double> sums) {
    PHASECHECK_WIDEST(add_gaps)(a, b, sums);
}

double weighted_sum(const double* values, std::span<const double> weights) {
    return PHASECHECK_WIDEST(weigh)(values, weights);
}

double largest_distance(std::span<const double> values, double level) {
    return PHASECHECK_WIDEST(farthest)(values, level);
}

void add_looked_up(const FunctionTable& table, const double* x, double offset, const double* from,
                   std::span<double> into) {
    PHASECHECK_WIDEST(look_up)(table, x, offset, from, into);
}

std::array<double, 2> add_inside(const double* values, double level, double scale,
                                 std::span<const double> weights, double* squares) {
    return PHASECHECK_WIDEST(inside)(values, level, scale, weights, squares);
}

std::size_t find_straddles(const double* a, const double* b, std::size_t length, double level,
                           std::size_t* found) {
    return PHASECHECK_WIDEST(straddles)(a, b, length, level, found);
}

double sum_of_squares(const SevenPoints& difference, std::span<const double> weights) {
    return PHASECHECK_WIDEST(squared_differences)(difference, weights);
}

} // namespace phasecheck
#endif
