#include "numerics/chebyshev.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {

double ChebyshevSeries::operator()(double s) const {
    const double x = 2 * s - 1;
    double next = 0;
    double after_next = 0;
    for (std::size_t k = coefficients.size() - 1; k > 0; --k) {
        const double current = 2 * x * next + (coefficients[k] - after_next);
        after_next = next;
        next = current;
    }
    return x * next - after_next + coefficients[0];
}

ChebyshevSeries ChebyshevSeries::integral() const {
    std::vector<double> padded = coefficients;
    padded[0] *= 2;
    padded.resize(coefficients.size() + 2);
    std::vector<double> result(coefficients.size() + 1);
    for (std::size_t k = 1; k < result.size(); ++k) {
        result[k] = (padded[k - 1] - padded[k + 1]) / (4 * static_cast<double>(k));
    }
    return {result};
}

double ChebyshevSeries::tail() const {
    double largest = 0;
    double last = 0;
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
        largest = std::max(largest, std::abs(coefficients[k]));
        if (k + 4 >= coefficients.size()) {
            last = std::max(last, std::abs(coefficients[k]));
        }
    }
    return largest > 0 ? last / largest : 0;
}

double chebyshev_node(std::size_t i, std::size_t n) {
    const double sine =
        std::sin(std::numbers::pi * (static_cast<double>(i) + 0.5) / (2 * static_cast<double>(n)));
    return sine * sine;
}

ChebyshevSeries interpolate_chebyshev(const ScalarFunction& f, std::size_t terms) {
    std::vector<double> coefficients(terms);
    for (std::size_t i = 0; i < terms; ++i) {
        const double s = chebyshev_node(i, terms);
        const double weight = 2 * f(s) / static_cast<double>(terms);
        const double x = 2 * s - 1;
        double previous = x;
        double current = 1;
        for (double& coefficient : coefficients) {
            coefficient += weight * current;
            const double next = 2 * x * current - previous;
            previous = current;
            current = next;
        }
    }
    coefficients[0] /= 2;
    return {coefficients};
}

ChebyshevSeries fit_chebyshev(const ScalarFunction& f, double tolerance) {
    constexpr std::size_t most_terms = 192;
    ChebyshevSeries best = interpolate_chebyshev(f, 24);
    while (best.tail() > tolerance && best.coefficients.size() < most_terms) {
        ChebyshevSeries finer = interpolate_chebyshev(f, 2 * best.coefficients.size());
        if (!(finer.tail() < best.tail())) {
            break;
        }
        best = std::move(finer);
    }
    return best;
}

} // namespace phasecheck
