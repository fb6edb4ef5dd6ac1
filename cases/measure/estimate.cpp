#include "measure/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

double mean(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

} // namespace

LineFit fit_line(std::span<const double> x, std::span<const double> y) {
    const double x_mean = mean(x);
    const double y_mean = mean(y);
    double covariance = 0;
    double variance = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        covariance += (x[i] - x_mean) * (y[i] - y_mean);
        variance += (x[i] - x_mean) * (x[i] - x_mean);
    }
    LineFit fit = {covariance / variance};
    double squares = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double residual = y[i] - y_mean - fit.slope * (x[i] - x_mean);
        squares += residual * residual;
        fit.largest_residual = std::max(fit.largest_residual, std::abs(residual));
    }
    fit.scatter = x.size() > 2 ? std::sqrt(squares / static_cast<double>(x.size() - 2)) : 0;
    return fit;
}

Estimate steady_rate(std::span<const double> time, std::span<const double> value,
                     double relaxation_time) {
    const LineFit whole = fit_line(time, value);
    const std::size_t half = time.size() / 2 + 1;
    const double early = fit_line(time.first(half), value.first(half)).slope;
    const double late = fit_line(time.last(half), value.last(half)).slope;
    const double separation = mean(time.last(half)) - mean(time.first(half));
    // Errors of ±e tilt a line of length T most if they are −e on one half and +e on the other: by
    // ∫|t|e dt / ∫t² dt = 3e/T. Ringing is not independent noise, so the scatter stands for e and
    // does not average down with the count.
    const double ringing = 3 * whole.scatter / (time.back() - time.front());
    // Ringing alone makes the halves differ by about that much, so it is taken off. But a pure bend
    // has scatter too. For at²/2, the halves differ by D = aT/2 and the scatter is aT²/√720, so
    // `ringing` is 0.22 D, or 0.26 D with twenty samples. The factor 1/(1 − 0.26) gives D back,
    // which is how far the rate at the end is from the mean. Eight samples get back 3/4 of that.
    const double drift = 1.35 * std::max(std::abs(late - early) - ringing, 0.0);
    // A rate that nears its limit as exp(−t/τ) is τ times its own slope away from it.
    return {whole.slope, std::hypot(drift * std::max(1.0, relaxation_time / separation), ringing)};
}

Estimate steady_mean(std::span<const double> value) {
    const double average = mean(value);
    const auto count = static_cast<double>(value.size());
    double squares = 0;
    for (const double each : value) {
        squares += (each - average) * (each - average);
    }
    const std::size_t half = (value.size() + 1) / 2;
    const double drift = mean(value.last(half)) - mean(value.first(half));
    // Two standard errors of the mean hold 95% of independent noise; ringing cancels faster.
    return {average, std::hypot(drift, 2 * std::sqrt(squares / (count * (count - 1))))};
}

Estimate settled_value(std::span<const double> value) {
    Estimate estimate = {value.back(), 0};
    for (const double each : value) {
        const double distance = std::abs(each - estimate.value);
        if (std::isnan(distance) || distance > estimate.uncertainty) {
            estimate.uncertainty = distance;
        }
    }
    return estimate;
}

Estimate resting_value(std::span<const double> time, std::span<const double> value,
                       std::size_t first, double creep_time, double noise) {
    // A creep that does not slow down has no end to sum to. Carried on for this many windows, it
    // passes only if one window holds under a hundredth of the tolerance.
    constexpr double most_windows = 100;
    Estimate estimate = settled_value(value.subspan(first));
    const double change = value.back() - value[first];
    const auto turns_back = [&](double a, double b) {
        return (b - a) * std::copysign(1.0, change) < -noise;
    };
    const auto window = value.subspan(first);
    if (std::abs(change) > noise &&
        std::ranges::adjacent_find(window, turns_back) == window.end()) {
        const double span = time.back() - time[first];
        const std::size_t earlier = window_from(time, time[first] - span, 1);
        const double slowing =
            earlier < first
                ? change / span / ((value[first] - value[earlier]) / (time[first] - time[earlier]))
                : 1;
        // If each window changes by q times the last, the rest sum to q/(1 − q) of this one. A
        // change of direction is ringing, not creep.
        const double suggested =
            slowing < 1 ? std::max(slowing, 0.0) / (1 - slowing) : most_windows;
        estimate.uncertainty =
            std::max(estimate.uncertainty,
                     (std::abs(change) - noise) *
                         std::max(std::min(suggested, most_windows), creep_time / span));
    }
    estimate.uncertainty += noise / 2; // `noise` is that of a difference, and this is one value
    return estimate;
}

std::size_t window_from(std::span<const double> time, double start, std::size_t fewest) {
    const auto after =
        static_cast<std::size_t>(std::ranges::upper_bound(time, start) - time.begin());
    return std::min(after - std::min<std::size_t>(after, 1),
                    time.size() - std::min(fewest, time.size()));
}

} // namespace phasecheck
