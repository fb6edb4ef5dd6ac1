#include "measure/least_squares.hpp"

#include "measure/columns.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>

namespace phasecheck {

void NormalEquations::add_rows(std::span<const double> values) {
    add_column_products(values, size_, products_);
}

LinearFit NormalEquations::fit(std::size_t target, const std::vector<std::size_t>& columns) const {
    // With the columns scaled to a norm of 1, this much on the diagonal keeps the matrix definite
    // through rounding. It moves a weight only if the others explain its column to 1e-5.
    constexpr double ridge = 1e-12;
    const Eigen::Index size = std::ssize(columns);
    Eigen::VectorXd scales(size);
    Eigen::VectorXd overlaps(size);
    Eigen::MatrixXd matrix(size, size);
    for (Eigen::Index i = 0; i < size; ++i) {
        scales[i] = 1 / std::sqrt(std::max(product(columns[i], columns[i]), 1e-200));
        overlaps[i] = scales[i] * product(columns[i], target);
        for (Eigen::Index j = 0; j <= i; ++j) {
            matrix(i, j) = scales[i] * scales[j] * product(columns[i], columns[j]);
        }
        matrix(i, i) += ridge;
    }
    const Eigen::LDLT<Eigen::MatrixXd> factors(matrix);
    const Eigen::VectorXd weights = factors.solve(overlaps);
    LinearFit fit = {.residual =
                         std::sqrt(std::max(product(target, target) - weights.dot(overlaps), 0.0))};
    for (Eigen::Index i = 0; i < size; ++i) {
        const Eigen::VectorXd unit = Eigen::VectorXd::Unit(size, i);
        const Eigen::VectorXd response = factors.solve(unit);
        fit.weights.push_back(scales[i] * weights[i]);
        fit.leverages.push_back(scales[i] * std::sqrt(std::abs(response[i])));
    }
    return fit;
}

} // namespace phasecheck
