#include "measure/columns.hpp"

#include "phasecheck/base/vector_targets.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/columns.cpp"
#include <hwy/foreach_target.h>

#include "measure/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::HWY_NAMESPACE {

void combine(std::span<const double* const> columns, std::span<const double> weights,
             std::span<double> into) {
    in_vectors(0, into.size(), [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
        for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
            auto sum = hn::Zero(tag);
            for (std::size_t k = 0; k < columns.size(); ++k) {
                sum = hn::MulAdd(hn::Set(tag, weights[k]), hn::LoadU(tag, columns[k] + i), sum);
            }
            hn::StoreU(sum, tag, &into[i]);
        }
    });
}

/// Three columns by three at a time, on so few rows that all columns stay in the cache.
void add_products(std::span<const double> values, std::size_t count, std::span<double> products) {
    constexpr std::size_t side = 3;
    constexpr std::size_t rows_at_once = 512;
    const std::size_t rows = values.size() / count;
    const auto add_square = [&](auto tag, std::size_t first, std::size_t end, std::size_t i,
                                std::size_t j) HWY_ATTR {
        const auto column = [&](std::size_t k) { return &values[std::min(k, count - 1) * rows]; };
        const std::array left = {column(i), column(i + 1), column(i + 2)};
        const std::array right = {column(j), column(j + 1), column(j + 2)};
        const auto zero = hn::Zero(tag);
        std::array sums = {zero, zero, zero, zero, zero, zero, zero, zero, zero};
        for (std::size_t row = first; row < end; row += hn::Lanes(tag)) {
#pragma GCC unroll 9
            for (std::size_t k = 0; k < side * side; ++k) {
                sums[k] = hn::MulAdd(hn::LoadU(tag, left[k % side] + row),
                                     hn::LoadU(tag, right[k / side] + row), sums[k]);
            }
        }
#pragma GCC unroll 9
        for (std::size_t k = 0; k < side * side; ++k) {
            if (i + k % side < count && j + k / side <= i + k % side) {
                products[i + k % side + (j + k / side) * count] += sum_of(tag, sums[k]);
            }
        }
    };
    for (std::size_t row = 0; row < rows; row += rows_at_once) {
        in_vectors(row, std::min(row + rows_at_once, rows),
                   [&](auto tag, std::size_t first, std::size_t end) HWY_ATTR {
                       for (std::size_t i = 0; i < count; i += side) {
                           for (std::size_t j = 0; j <= i; j += side) {
                               add_square(tag, first, end, i, j);
                           }
                       }
                   });
    }
}

} // namespace phasecheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck {

void combine_columns(std::span<const double* const> columns, std::span<const double> weights,
                     std::span<double> into) {
    PHASECHECK_WIDEST(combine)(columns, weights, into);
}

void add_column_products(std::span<const double> values, std::size_t count,
                         std::span<double> products) {
    PHASECHECK_WIDEST(add_products)(values, count, products);
}

} // namespace phasecheck
#endif
