#include "numerics/numerics.hpp"

#include "phasecheck/reference/errors.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <fmt/core.h>

#include <cmath>
#include <cstdint>

namespace phasecheck {

double find_root(const ScalarFunction& f, double low, double high, std::string_view what,
                 double tolerance) {
    constexpr std::uintmax_t budget = 400;
    const double at_low = f(low);
    const double at_high = f(high);
    if (at_low == 0 || at_high == 0) {
        return at_low == 0 ? low : high;
    }
    if (!(low < high) || !std::isfinite(at_low + at_high) || (at_low < 0) == (at_high < 0)) {
        throw NumericalError(fmt::format("{} is not between {} and {}", what, low, high));
    }
    std::uintmax_t iterations = budget;
    const auto close_enough = [&](double a, double b) {
        return boost::math::tools::eps_tolerance<double>()(a, b) ||
               std::abs(a - b) <= tolerance * std::abs(a);
    };
    const auto bracket =
        boost::math::tools::toms748_solve(f, low, high, at_low, at_high, close_enough, iterations);
    if (iterations >= budget) {
        throw NumericalError(fmt::format("{} was not found near {}", what, bracket.first));
    }
    return (bracket.first + bracket.second) / 2;
}

double find_minimum(const ScalarFunction& f, double low, double high) {
    // Brent's tolerance has an absolute part, so search the unit interval.
    const auto scaled = [&](double share) { return f(low + share * (high - low)); };
    std::uintmax_t iterations = 200;
    return low + boost::math::tools::brent_find_minima(scaled, 0.0, 1.0, 26, iterations).first *
                     (high - low);
}

double integrate_over_density(const ScalarFunction& f, double from, double to, double tolerance) {
    constexpr unsigned depth = 3;
    const double span = std::log(to / from);
    const auto integrand = [&](double share) {
        const double density = from * std::exp(share * span);
        return f(density) * density;
    };
    return span * boost::math::quadrature::gauss_kronrod<double, 41>::integrate(integrand, 0.0, 1.0,
                                                                                depth, tolerance);
}

} // namespace phasecheck
