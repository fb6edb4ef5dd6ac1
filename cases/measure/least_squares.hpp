#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace phasecheck {

struct LinearFit {
    std::vector<double> weights = {};
    /// How far each weight can move when the target changes by a norm of 1. It is huge for a column
    /// that is empty, or that the others can stand in for.
    std::vector<double> leverages = {};
    double residual = 0; ///< the norm of what is left
};

/// The products of every pair of some columns, which is all that a least-squares fit needs of
/// them. Rows are added as they come, and are not kept.
class NormalEquations {
public:
    explicit NormalEquations(std::size_t columns) : size_(columns), products_(columns * columns) {}

    /// `values` holds the new rows of the first column, then those of the second, and so on.
    void add_rows(std::span<const double> values);

    double product(std::size_t i, std::size_t j) const {
        return i < j ? products_[j + i * size_] : products_[i + j * size_];
    }

    /// The weights of `columns` whose sum comes closest to the column `target`.
    LinearFit fit(std::size_t target, const std::vector<std::size_t>& columns) const;

private:
    std::size_t size_;
    std::vector<double> products_; ///< the lower triangle
};

} // namespace phasecheck
