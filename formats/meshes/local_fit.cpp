#include "meshes/local_fit.hpp"

#include <Eigen/Cholesky>

#include <cmath>

namespace phasecheck::readers {
namespace {

using Terms = Eigen::Matrix<double, 9, 1>;
using NormalMatrix = Eigen::Matrix<double, 9, 9>;

std::array<double, 9> terms_at(const Point& offset) {
    const auto [x, y, z] = offset;
    return {x, y, z, x * x, y * y, z * z, x * y, x * z, y * z};
}

} // namespace

double Expansion::linear(const Point& offset) const {
    return gradient[0] * offset[0] + gradient[1] * offset[1] + gradient[2] * offset[2];
}

double Expansion::quadratic(const Point& offset) const {
    const std::array<double, 9> all = terms_at(offset);
    double sum = 0;
    for (std::size_t i = 0; i < second.size(); ++i) {
        sum += second[i] * all[3 + i];
    }
    return sum;
}

void LocalFit::place(const std::vector<Point>& offsets) {
    // Each axis is measured in the neighbours' own reach along it, so flat cells fit as well.
    Point reach = {};
    for (const Point& offset : offsets) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            reach[axis] = std::max(reach[axis], std::abs(offset[axis]));
        }
    }
    const double least = std::max(1e-3 * std::ranges::max(reach), 1e-100);
    std::ranges::transform(reach, scale_.begin(),
                           [&](double each) { return 1 / std::max(each, least); });
    Eigen::Map<NormalMatrix> normal(factor_.data());
    normal.setZero();
    weighted_rows_.clear();
    for (const Point& offset : offsets) {
        const std::array<double, terms> row =
            terms_at({offset[0] * scale_[0], offset[1] * scale_[1], offset[2] * scale_[2]});
        const double weight = 1 / (row[3] + row[4] + row[5] + 0.05);
        Eigen::Map<Terms> weighted(weighted_rows_.emplace_back().data());
        weighted = weight * Eigen::Map<const Terms>(row.data());
        normal.noalias() += weighted * Eigen::Map<const Terms>(row.data()).transpose();
    }
    // A term that the neighbours cannot tell apart, as across a mesh one cell thick, gives way to
    // those of lower order. The others change by about a thousandth.
    normal.diagonal().head<3>().array() += 1e-11;
    normal.diagonal().tail<6>().array() += 1e-3;
    normal = Eigen::LLT<NormalMatrix>(normal).matrixLLT();
}

Expansion LocalFit::operator()(const std::vector<double>& rises) const {
    Terms fitted = Terms::Zero();
    for (std::size_t i = 0; i < rises.size(); ++i) {
        fitted += rises[i] * Eigen::Map<const Terms>(weighted_rows_[i].data());
    }
    const Eigen::Map<const NormalMatrix> factor(factor_.data());
    factor.triangularView<Eigen::Lower>().solveInPlace(fitted);
    factor.triangularView<Eigen::Lower>().transpose().solveInPlace(fitted);
    fitted.array() *= Eigen::Map<const Terms>(terms_at(scale_).data()).array();
    Expansion expansion;
    std::copy_n(fitted.data(), 3, expansion.gradient.begin());
    std::copy_n(fitted.data() + 3, 6, expansion.second.begin());
    return expansion;
}

} // namespace phasecheck::readers
