#include "measure/row_loops.hpp"

#include "phasecheck/base/vector_targets.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/row_loops.cpp"
#include <hwy/foreach_target.h>

#include "measure/lanes-inl.hpp"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace phasecheck::HWY_NAMESPACE {
namespace {

template <std::size_t Rows>
HWY_INLINE std::array<Summary, 2> summarise(const std::array<const double*, 2> rows,
                                            std::size_t length, const PlaceSummaries places) {
    std::array<Summary, 2> result;
    in_vectors(0, length, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        std::array sums = {hn::Zero(tag), hn::Zero(tag)};
        std::array lowest = {hn::LoadU(tag, rows[0] + first),
                             hn::LoadU(tag, rows[Rows - 1] + first)};
        std::array highest = lowest;
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            auto sum = hn::LoadU(tag, places.sums + i);
            auto low = hn::LoadU(tag, places.lowest + i);
            auto high = hn::LoadU(tag, places.highest + i);
#pragma GCC unroll 2
            for (std::size_t row = 0; row < Rows; ++row) {
                const auto value = hn::LoadU(tag, rows[row] + i);
                sum += value;
                low = hn::Min(low, value);
                high = hn::Max(high, value);
                sums[row] += value;
                lowest[row] = hn::Min(lowest[row], value);
                highest[row] = hn::Max(highest[row], value);
            }
            hn::StoreU(sum, tag, places.sums + i);
            hn::StoreU(low, tag, places.lowest + i);
            hn::StoreU(high, tag, places.highest + i);
        }
#pragma GCC unroll 2
        for (std::size_t row = 0; row < Rows; ++row) {
            result[row].add({sum_of(tag, sums[row]), lowest_of(tag, lowest[row]),
                             highest_of(tag, highest[row])});
        }
    });
    return result;
}

template <std::size_t Components>
HWY_INLINE RowChange change_with(const RowPair density, const RowPair* velocity,
                                 std::span<const double> widths, const ChangeScales& scales) {
    constexpr std::size_t ahead = 512; // the later snapshot comes from memory
    std::array<RowPair, 3> flows = {};
    std::copy_n(velocity, Components, flows.begin());
    RowChange result;
    in_vectors(0, widths.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const auto shift = hn::Set(tag, scales.shift);
        const auto least = hn::Set(tag, scales.least);
        const auto density_blur = hn::Set(tag, scales.density_blur);
        const auto velocity_blur = hn::Set(tag, scales.velocity_blur);
        auto size = hn::Zero(tag);
        auto mass = size;
        auto kicks = size;
        auto largest_step = size;
        auto largest_share = size;
        auto largest_kick = size;
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto before = hn::LoadU(tag, density.before + i);
            const auto after = hn::LoadU(tag, density.after + i);
            const auto width = hn::LoadU(tag, &widths[i]);
            const auto rho = hn::Max(hn::Max(before, after) + shift, least);
            const auto step = hn::Abs(after - before);
            size = hn::MulAdd(width, step, size);
            mass = hn::MulAdd(width, after - before, mass);
            largest_step = hn::Max(largest_step, step);
            largest_share = hn::Max(largest_share, (step - density_blur) / rho);
            auto all = hn::Zero(tag);
            auto most = all;
#pragma GCC unroll 3
            for (std::size_t c = 0; c != Components; ++c) {
                hwy::Prefetch(flows[c].after + i + ahead);
                const auto u = hn::LoadU(tag, flows[c].after + i);
                const auto kick = hn::Abs(u - hn::LoadU(tag, flows[c].before + i));
                const auto sure = hn::NegMulAdd(velocity_blur, hn::Abs(u), kick);
                all = c == 0 ? kick : all + kick;
                most = c == 0 ? sure : hn::Max(most, sure);
            }
            kicks = hn::MulAdd(width * rho, all, kicks);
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

} // namespace

std::array<Summary, 2> summarise_any(const std::array<const double*, 2>& rows, std::size_t length,
                                     const PlaceSummaries& places) {
    return rows[1] == nullptr ? summarise<1>(rows, length, places)
                              : summarise<2>(rows, length, places);
}

RowChange change_of_any(RowPair density, std::span<const RowPair> velocity,
                        std::span<const double> widths, const ChangeScales& scales) {
    switch (velocity.size()) {
    case 0:
        return change_with<0>(density, velocity.data(), widths, scales);
    case 1:
        return change_with<1>(density, velocity.data(), widths, scales);
    case 2:
        return change_with<2>(density, velocity.data(), widths, scales);
    default:
        return change_with<3>(density, velocity.data(), widths, scales);
    }
}

HWY_FLATTEN std::array<double, 4>
overlaps(const RowPair density, const std::array<RowPair, 4>& rows_beside, std::size_t length) {
    const std::array<RowPair, 4> beside = rows_beside;
    std::array<double, 4> result = {};
    const auto add = [&](auto tag, std::size_t first, std::size_t end, std::size_t reach) HWY_ATTR {
        std::array sums = {hn::Zero(tag), hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)};
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto at = [&](const double* row) HWY_ATTR { return hn::LoadU(tag, row + i); };
            const auto step = at(density.after) - at(density.before);
            const auto along = [&](std::size_t axis, RowPair below, RowPair above) HWY_ATTR {
                const auto earlier = at(below.before) - at(above.before);
                const auto later = at(below.after) - at(above.after);
                sums[axis] = hn::MulAdd(step, earlier + later, sums[axis]);
                return hn::Abs(earlier) + hn::Abs(later);
            };
            hwy::Prefetch(beside[3].after + i + 512);
            const auto sizes = along(0, {density.before - reach, density.after - reach},
                                     {density.before + reach, density.after + reach}) +
                               along(1, beside[0], beside[1]) + along(2, beside[2], beside[3]);
            sums[3] = hn::MulAdd(hn::Abs(step), sizes, sums[3]);
        }
#pragma GCC unroll 4
        for (std::size_t n = 0; n < 4; ++n) {
            result[n] += sum_of(tag, sums[n]);
        }
    };
    add(Single(), 0, 1, 0);
    if (length > 1) {
        in_vectors(1, length - 1, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
            add(tag, first, end, 1);
        });
        add(Single(), length - 1, length, 0);
    }
    return result;
}

std::array<std::size_t, 3> above(std::span<const double> values,
                                 const std::array<double, 3>& levels) {
    std::array<std::size_t, 3> result = {};
    in_vectors(0, values.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        const hn::RebindToSigned<decltype(tag)> whole;
        const std::array level = {hn::Set(tag, levels[0]), hn::Set(tag, levels[1]),
                                  hn::Set(tag, levels[2])};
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

void excess(std::span<const double> values, double level, double sign, double* into) {
    in_vectors(0, values.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            const auto beyond =
                hn::Max(hn::Set(tag, sign) * (hn::LoadU(tag, &values[i]) - hn::Set(tag, level)),
                        hn::Zero(tag));
            hn::StoreU(beyond * beyond, tag, into + i);
        }
    });
}

double fastest(const std::array<const double*, 3>& velocity, const std::array<double, 3>& frame,
               std::size_t length) {
    double result = 0;
    in_vectors(0, length, [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        auto most = hn::Zero(tag);
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            auto square = hn::Zero(tag);
#pragma GCC unroll 3
            for (std::size_t c = 0; c < 3; ++c) {
                if (velocity[c] != nullptr) {
                    const auto u = hn::LoadU(tag, velocity[c] + i) - hn::Set(tag, frame[c]);
                    square = hn::MulAdd(u, u, square);
                }
            }
            most = hn::Max(most, square);
        }
        result = std::max(result, highest_of(tag, most));
    });
    return result;
}

void add_row_products(const double* a, const double* b, std::span<double> sums) {
    in_vectors(0, sums.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            hn::StoreU(
                hn::MulAdd(hn::LoadU(tag, a + i), hn::LoadU(tag, b + i), hn::LoadU(tag, &sums[i])),
                tag, &sums[i]);
        }
    });
}

} // namespace phasecheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck {

std::array<Summary, 2> summarise_rows(const std::array<const double*, 2>& rows, std::size_t length,
                                      const PlaceSummaries& places) {
    return PHASECHECK_WIDEST(summarise_any)(rows, length, places);
}

RowChange change_in_row(RowPair density, std::span<const RowPair> velocity,
                        std::span<const double> widths, const ChangeScales& scales) {
    return PHASECHECK_WIDEST(change_of_any)(density, velocity, widths, scales);
}

std::array<double, 4> overlaps_in_row(RowPair density, const std::array<RowPair, 4>& beside,
                                      std::size_t length) {
    return PHASECHECK_WIDEST(overlaps)(density, beside, length);
}

std::array<std::size_t, 3> count_above(std::span<const double> values,
                                       const std::array<double, 3>& levels) {
    return PHASECHECK_WIDEST(above)(values, levels);
}

double distance_between(const double* a, const double* b, const double* weights,
                        std::size_t length) {
    return PHASECHECK_WIDEST(distance)(a, b, weights, length);
}

void add_distances(const double* a, const double* b, std::span<double> sums) {
    PHASECHECK_WIDEST(add_gaps)(a, b, sums);
}

void squared_excess(std::span<const double> values, double level, double sign, double* into) {
    PHASECHECK_WIDEST(excess)(values, level, sign, into);
}

double largest_squared_speed(const std::array<const double*, 3>& velocity,
                             const std::array<double, 3>& frame, std::size_t length) {
    return PHASECHECK_WIDEST(fastest)(velocity, frame, length);
}

void add_products(const double* a, const double* b, std::span<double> sums) {
    PHASECHECK_WIDEST(add_row_products)(a, b, sums);
}

} // namespace phasecheck
#endif
