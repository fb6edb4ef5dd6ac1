#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace phasecheck {

/// A measured value, and a bound on how far off the measurement itself may be.
struct Estimate {
    double value = 0;
    double uncertainty = 0;
};

struct LineFit {
    double slope = 0;
    double scatter = 0; ///< standard deviation about the line; zero for two points
    double largest_residual = 0;
};

LineFit fit_line(std::span<const double> x, std::span<const double> y);

/// The rate of a quantity that should grow steadily. Its uncertainty holds the scatter, and the
/// change of rate between the two halves, continued for `relaxation_time` if that is longer.
Estimate steady_rate(std::span<const double> time, std::span<const double> value,
                     double relaxation_time);

/// The mean of a quantity that may ring about its steady value.
Estimate steady_mean(std::span<const double> value);

/// The last value of a quantity that should have come to rest; its uncertainty is the farthest
/// that it has been from there.
Estimate settled_value(std::span<const double> value);

/// As `settled_value` on the window from `first`; but a value that still creeps one way, by more
/// than `noise`, is taken to go on: for `creep_time`, or for as long as its slowing down suggests.
Estimate resting_value(std::span<const double> time, std::span<const double> value,
                       std::size_t first, double creep_time, double noise);

/// One number from each sample, from `first` on.
template <class Sample, class Getter>
std::vector<double> column(const std::vector<Sample>& samples, std::size_t first, Getter getter) {
    std::vector<double> values;
    for (std::size_t i = first; i < samples.size(); ++i) {
        values.push_back(std::invoke(getter, samples[i]));
    }
    return values;
}

/// The index of the last time at or before `start`, but early enough to leave `fewest` times.
std::size_t window_from(std::span<const double> time, double start, std::size_t fewest);

} // namespace phasecheck
