#include "phasecheck/reference/profile.hpp"

#include "numerics/chebyshev.hpp"
#include "phasecheck/reference/errors.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

double logistic(double t) {
    return 1 / (1 + std::exp(-t));
}

/// ln(1 + eᵗ), without overflow.
double softplus(double t) {
    return std::max(t, 0.0) + std::log1p(std::exp(-std::abs(t)));
}

} // namespace

// With t = ln(s/(1 − s)) the profile obeys dt/dx = g(s). Splitting off the two exponential tails,
// x = ln(s)/g(0) − ln(1 − s)/g(1) + R(s), where R is smooth.
struct Profile::Data {
    double vapour_density = 0;
    double span = 0;
    ChebyshevSeries steepness = {};
    double vapour_rate = 0;
    double liquid_rate = 0;
    ChebyshevSeries remainder = {};
    double centre_t = 0;
    double centre_x = 0;

    double position(double t) const {
        return softplus(t) / liquid_rate - softplus(-t) / vapour_rate + remainder(logistic(t)) -
               centre_x;
    }

    double share_at(double x) const {
        constexpr double saturated = 40; // s is 0 or 1 to rounding beyond this t
        double low = -saturated;
        double high = saturated;
        double t = std::clamp(centre_t + x * (x < 0 ? vapour_rate : liquid_rate), low, high);
        for (int iteration = 0; iteration < 100 && low < high; ++iteration) {
            const double miss = position(t) - x;
            (miss > 0 ? high : low) = t;
            const double step = miss * steepness(logistic(t));
            if (std::abs(step) < 1e-9) {
                return logistic(t - step);
            }
            t = t - step > low && t - step < high ? t - step : (low + high) / 2;
        }
        return logistic(t);
    }

    double slope_at_share(double s) const {
        return vapour_density * std::exp(s * span) * span * s * (1 - s) * steepness(s);
    }

    /// The t at which ln ρ is this fraction away from the liquid's; the vapour's is its negative.
    double tail_t(double fraction) const { return std::log(std::max(span / fraction - 1, 1.0)); }
};

Profile::Profile(double vapour_density, double liquid_density,
                 const std::function<double(double)>& steepness) {
    Data data;
    data.vapour_density = vapour_density;
    data.span = std::log(liquid_density / vapour_density);
    data.steepness = fit_chebyshev(steepness);
    data.vapour_rate = data.steepness(0);
    data.liquid_rate = data.steepness(1);
    if (!(data.vapour_rate > 0 && data.liquid_rate > 0)) {
        throw NumericalError("the density profile does not level off in both phases");
    }
    data.remainder =
        fit_chebyshev([&](double s) {
            return (1 / data.steepness(s) - (1 - s) / data.vapour_rate - s / data.liquid_rate) /
                   (s * (1 - s));
        }).integral();
    const double centre = std::log((1 + liquid_density / vapour_density) / 2) / data.span;
    data.centre_t = std::log(centre / (1 - centre));
    data.centre_x = data.position(data.centre_t);
    data_ = std::make_shared<const Data>(std::move(data));
}

double Profile::density(double x) const {
    return data_->vapour_density * std::exp(data_->share_at(x) * data_->span);
}

double Profile::slope(double x) const {
    return data_->slope_at_share(data_->share_at(x));
}

double Profile::slope_at_density(double density) const {
    const double s = std::log(density / data_->vapour_density) / data_->span;
    return s > 0 && s < 1 ? data_->slope_at_share(s) : 0;
}

double Profile::vapour_tail(double fraction) const {
    return std::max(-data_->position(-data_->tail_t(fraction)), 0.0);
}

double Profile::liquid_tail(double fraction) const {
    return std::max(data_->position(data_->tail_t(fraction)), 0.0);
}

} // namespace phasecheck
