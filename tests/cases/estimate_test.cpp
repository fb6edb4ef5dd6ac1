// Each series is made from a formula whose steady value is known. A test of coverage counts how
// often the stated uncertainty holds the true error.

#include "measure/estimate.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <random>

using namespace phasecheck;

namespace {

/// `count` values at even times from 0 to 1.
std::vector<double> sampled(int count, const std::function<double(double)>& value) {
    std::vector<double> values(count);
    for (int i = 0; i < count; ++i) {
        values[i] = value(i / (count - 1.0));
    }
    return values;
}

std::vector<double> unit_times(int count) {
    return sampled(count, [](double time) { return time; });
}

/// The share of 1000 trials whose uncertainty covers their distance from 1.
double coverage(const std::function<Estimate()>& trial) {
    int covered = 0;
    for (int i = 0; i < 1000; ++i) {
        const Estimate estimate = trial();
        covered += std::abs(estimate.value - 1) <= estimate.uncertainty ? 1 : 0;
    }
    return covered / 1000.0;
}

} // namespace

TEST_CASE("a line is fitted as by hand") {
    // The normal equations give y = 0.2 + 1.2x, which leaves −0.2, 0.6, −0.6 and 0.2.
    const LineFit fit = fit_line(std::vector{0.0, 1.0, 2.0, 3.0}, std::vector{0.0, 2.0, 2.0, 4.0});
    CHECK_THAT(fit.slope, WithinRel(1.2, 1e-14));
    CHECK_THAT(fit.scatter, WithinRel(std::sqrt(0.8 / 2), 1e-14));
    CHECK_THAT(fit.largest_residual, WithinRel(0.6, 1e-14));
}

TEST_CASE("the uncertainty of a steadily changing rate reaches its last value") {
    // The rate of t²/2 is ½ on average, and 1 at the end. Few samples fall short of that.
    for (const auto& [count, least] : {std::pair(4, 0.5), {8, 0.75}, {21, 0.99}, {200, 1.0}}) {
        const Estimate rate =
            steady_rate(unit_times(count), sampled(count, [](double t) { return t * t / 2; }), 0);
        CAPTURE(count);
        CHECK_THAT(rate.value, WithinRel(0.5, 1e-12));
        CHECK(rate.uncertainty >= least * 0.5);
        CHECK(rate.uncertainty < 1.1 * 0.5);
    }
}

TEST_CASE("the uncertainties of a rate and of a mean cover noise and ringing") {
    std::mt19937 random(11);
    std::normal_distribution<double> noise(0, 1e-3);
    std::uniform_real_distribution<double> unit;
    for (const auto& [count, least] : {std::pair(4, 0.8), {10, 0.93}, {40, 0.95}}) {
        const int samples = count;
        const auto noisy = [&](double slope, double level) {
            return sampled(samples, [&](double t) { return level + slope * t + noise(random); });
        };
        // From one period in the window to one in every third sample.
        const auto ringing = [&](double slope, double level) {
            const double frequency = 6.3 * (1 + unit(random) * (samples / 3.0 - 1));
            const double phase = 6.3 * unit(random);
            return sampled(samples, [&](double t) {
                return level + slope * t + 1e-3 * std::sin(frequency * t + phase);
            });
        };
        CAPTURE(samples);
        CHECK(coverage([&] { return steady_rate(unit_times(samples), noisy(1, 0), 0); }) > least);
        CHECK(coverage([&] { return steady_rate(unit_times(samples), ringing(1, 0), 0); }) > least);
        CHECK(coverage([&] { return steady_mean(noisy(0, 1)); }) > least);
        CHECK(coverage([&] { return steady_mean(ringing(0, 1)); }) > least);
    }
}

TEST_CASE("a value that creeps to rest is carried forward to where it ends") {
    std::mt19937 random(13);
    std::uniform_real_distribution<double> unit;
    const auto creeping = [&] {
        // Up to twenty times the run, or eighty windows, and with no hint from the fluid.
        const double relaxation = 0.1 * std::pow(200, unit(random));
        const std::vector<double> values =
            sampled(41, [&](double t) { return 1 + 0.01 * std::exp(-t / relaxation); });
        Estimate estimate = resting_value(unit_times(41), values, 30, 0, 0);
        estimate.uncertainty *= 1 + 1e-6; // the series is summed exactly, to rounding
        return estimate;
    };
    CHECK(coverage(creeping) == 1);
}

TEST_CASE("a settled value is as uncertain as its farthest excursion") {
    const Estimate estimate = settled_value(std::vector{2.5, 1.0, 2.0});
    CHECK((estimate.value == 2 && estimate.uncertainty == 1));
    CHECK(std::isnan(settled_value(std::vector{1.0, std::nan(""), 5.0, 1.0}).uncertainty));
}

TEST_CASE("a window starts at or before its time, and holds enough samples") {
    const std::vector<double> times = {0, 1, 2, 3, 4};
    CHECK(window_from(times, 2.5, 2) == 2);
    CHECK(window_from(times, 4, 3) == 2);
    CHECK(window_from(times, -1, 9) == 0);
}
