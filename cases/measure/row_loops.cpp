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
