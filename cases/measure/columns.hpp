// Arithmetic on long columns of numbers, with the processor's widest vectors.

#pragma once

#include <cstddef>
#include <span>

namespace phasecheck {

/// The weighted sum of columns that are each as long as `into`.
void combine_columns(std::span<const double* const> columns, std::span<const double> weights,
                     std::span<double> into);

/// `values` holds `count` columns, one after another. The product of the columns i ≥ j is added to
/// `products[i + j·count]`.
void add_column_products(std::span<const double> values, std::size_t count,
                         std::span<double> products);

} // namespace phasecheck
