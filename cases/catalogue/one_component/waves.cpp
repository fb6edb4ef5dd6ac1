#include "catalogue/one_component/waves.hpp"

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "measure/line.hpp"
#include "measure/precision.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// True if the last node is a copy of the first. The ends of a wave that is symmetric about the
/// edge are equal too, but that wave curves smoothly across the edge only with both of them.
bool ends_on_its_first_node(const Line& line) {
    const std::vector<double>& rho = line.density;
    const std::size_t last = rho.size() - 1;
    if (last < 4) {
        return false;
    }
    const auto bend = [&](std::size_t a, std::size_t b, std::size_t c) {
        return rho[a] - 2 * rho[b] + rho[c];
    };
    const double beside = (bend(0, 1, 2) + bend(last - 2, last - 1, last)) / 2;
    const double with_both =
        std::max(std::abs(bend(last, 0, 1) - beside), std::abs(bend(last - 1, last, 0) - beside));
    const double noise = 4 * line.density_rounding.of(rho[0]) + 1e-14 * rho[0];
    return std::abs(rho[last] - rho[0]) <= noise &&
           2 * (std::abs(bend(last - 1, 0, 1) - beside) + noise) < with_both;
}

} // namespace

Problem two_waves(const std::string& case_name, const Situation& situation, double mean_density,
                  double amplitude, double length_scale) {
    Problem problem =
        flat_problem(case_name, situation, 4 * two_pi * length_scale, BoundaryKind::periodic);
    const double wavenumber = two_pi / domain_length(problem);
    set_density(problem, [&](double x) {
        return mean_density + amplitude * (std::cos(wavenumber * x) + std::cos(3 * wavenumber * x));
    });
    problem.geometry.insert({{"mean_density", mean_density}, {"amplitude", amplitude}});
    return problem;
}

void WaveJudge::observe(const Snapshot& snapshot) {
    const std::optional<double> given = situation_.option("period");
    Line line = flatten(snapshot, given ? given : found_period_);
    // `run` states the period, and a solver that has another is wrong.
    if (samples_.empty() && !given && !situation_.is_ours() && ends_on_its_first_node(line)) {
        found_period_ = line.x.back() - line.x.front();
        line = flatten(snapshot, found_period_);
    }
    const std::vector<double> widths = cell_widths(line.x);
    const double length = std::accumulate(widths.begin(), widths.end(), 0.0);
    period_ = samples_.empty() ? line.period : period_;
    Sample sample = {line.time};
    sample.mean =
        std::inner_product(widths.begin(), widths.end(), line.density.begin(), 0.0) / length;
    sample.variance = line.unevenness * line.unevenness / 2;
    // An amplitude is 2/N times a sum of N errors of ±e, each with the variance e²/3 and a mean
    // squared weight of ½. Its standard deviation is e√(2/3N), or 0.8e/√N.
    sample.noise =
        line.density_rounding.of(sample.mean) / std::sqrt(static_cast<double>(line.x.size()));
    const std::size_t modes = std::min(most_modes, line.x.size() / 4);
    for (std::size_t i = 0; i < line.x.size(); ++i) {
        const double excess = line.density[i] - sample.mean;
        sample.variance += excess * excess * widths[i] / length;
        const std::complex<double> turn =
            std::polar(1.0, -two_pi * (line.x[i] - line.x[0]) / period_);
        std::complex<double> term = 2 * excess * widths[i] / length;
        for (std::size_t mode = 0; mode < modes; ++mode) {
            sample.amplitudes[mode] += term *= turn;
        }
    }
    shows_single_ = samples_.empty() || (shows_single_ && shows_single_precision(snapshot));
    samples_.push_back(sample);
    checkerboard_ = line.checkerboard.size_in(situation_.fluid());
    for (std::size_t i = 1; i < line.x.size(); ++i) {
        largest_step_ = std::max(largest_step_, std::abs(line.density[i] - line.density[i - 1]));
    }
    largest_edge_step_ =
        std::max(largest_edge_step_, std::abs(line.density.back() - line.density.front()));
}

bool WaveJudge::stays_small() const {
    return linear_count() == samples_.size();
}

std::size_t WaveJudge::linear_count() const {
    const double limit =
        largest_wave() * std::min(mean_density(), situation_.fluid().saturation().density_jump());
    const auto large = [&](const Sample& sample) { return 2 * sample.variance > limit * limit; };
    return static_cast<std::size_t>(std::ranges::find_if(samples_, large) - samples_.begin());
}

std::vector<std::size_t> WaveJudge::strongest_modes(std::size_t count) const {
    std::array<double, most_modes> sizes = {};
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t mode = 0; mode < most_modes / 2; ++mode) {
            sizes[mode] = std::max(sizes[mode], std::abs(samples_[i].amplitudes[mode]));
        }
    }
    const auto take_largest = [&] {
        auto* const largest = std::ranges::max_element(sizes);
        return std::pair(static_cast<std::size_t>(largest - sizes.data()),
                         std::exchange(*largest, 0));
    };
    const auto [first, first_size] = take_largest();
    const auto [second, second_size] = take_largest();
    if (!(first_size > 1e-13 * mean_density())) {
        return {};
    }
    // A harmonic that the wave raises by steepening is not a second wave.
    const auto& start = samples_[std::min<std::size_t>(1, count - 1)].amplitudes;
    const bool raised =
        (second + 1) % (first + 1) == 0 && std::abs(start[second]) < 0.1 * std::abs(start[first]);
    if (second_size < 0.1 * first_size || raised) {
        return {first};
    }
    return {std::min(first, second), std::max(first, second)};
}

WaveJudge::Mode WaveJudge::fit_mode(std::size_t index, std::size_t count,
                                    Findings& findings) const {
    // The first snapshot is left out: a lattice Boltzmann code has not yet built up its stress.
    std::vector<double> times;
    std::vector<std::complex<double>> history;
    double longest_gap = 0;
    for (std::size_t i = 1; i < count; ++i) {
        times.push_back(samples_[i].time);
        history.push_back(samples_[i].amplitudes[index]);
        longest_gap = std::max(longest_gap, samples_[i].time - samples_[i - 1].time);
    }
    const double wavenumber = two_pi * static_cast<double>(index + 1) / period_;
    const LinearWave exact = situation_.one_component().wave(mean_density(), wavenumber);
    const double frequency =
        std::sqrt(std::max(exact.stiffness - exact.damping * exact.damping, 0.0));
    if (frequency * longest_gap > 2) {
        findings.doubt(fmt::format(
            "snapshots {:.4g} apart cannot follow a wave whose period is {:.4g}; write at least "
            "four to a period, and check the unit of time",
            longest_gap, two_pi / frequency));
    }

    // Plotted along the phase that the mode has when it is largest.
    const auto size = [](std::complex<double> amplitude) { return std::abs(amplitude); };
    const std::complex<double> largest = std::ranges::max(history, {}, size);
    const auto along = [&](std::complex<double> a) {
        return (a * std::conj(largest)).real() / size(largest);
    };
    if (situation_.is_ours()) {
        // `run` starts a standing wave, which has no reason to prefer a side.
        const auto across = [&](std::complex<double> a) { return std::abs((a / largest).imag()); };
        findings.record(figures::sideways_drift, std::ranges::max(column(history, 0, across)));
    }
    const double start = along(samples_.front().amplitudes[index]);
    const std::array<double, 2> at_first = exact.responses(times.front() - samples_.front().time);
    const double start_rate = (along(history.front()) - start * at_first[0]) / at_first[1];
    const auto expected = [&](double time) {
        const std::array<double, 2> responses = exact.responses(time - samples_.front().time);
        return start * responses[0] + start_rate * responses[1];
    };
    findings.add(Plot{fmt::format("mode-{}", index + 1),
                      fmt::format("Wave with {} = {:.4g}", situation_.label("k"), wavenumber),
                      situation_.label("time t"),
                      situation_.label("amplitude of ρ"),
                      {{"measured", times, column(history, 0, along), SeriesStyle::points},
                       {"exact", times, column(times, 0, expected)}}});
    return {index + 1, wavenumber, exact, fit_wave(times, history, exact, samples_.back().noise)};
}

std::array<double, 2> WaveJudge::power(const Sample& sample, const std::vector<Mode>& modes) {
    const std::size_t a = modes.front().number;
    const std::size_t b = modes.back().number;
    std::array<double, 2> sums = {};
    for (std::size_t n = 1; n <= most_modes; ++n) {
        const bool fitted = n == a || n == b;
        if (fitted || n % a == 0 || n % b == 0 || n == a + b || n == b - a) {
            sums.at(fitted ? 0 : 1) += std::norm(sample.amplitudes[n - 1]);
        }
    }
    return sums;
}

double WaveJudge::nonlinearity(const std::vector<Mode>& modes) const {
    std::array<double, 2> total = {};
    for (const Sample& sample : std::span(samples_).first(linear_count())) {
        const std::array<double, 2> each = power(sample, modes);
        total = {total[0] + each[0], total[1] + each[1]};
    }
    return std::sqrt(total[1] / total[0]);
}

double WaveJudge::stray_growth(const std::vector<Mode>& modes) const {
    const auto stray = [&](const Sample& sample) {
        const std::array<double, 2> known = power(sample, modes);
        // Harmonics cannot outgrow the waves that feed them.
        const double squares = 2 * sample.variance + 2 * std::pow(sample.mean - mean_density(), 2) -
                               known[0] - std::min(known[1], power(samples_.front(), modes)[0] / 4);
        return std::sqrt(std::max(squares, 0.0));
    };
    const auto linear = std::span(samples_).first(linear_count());
    const double size = std::sqrt(2 * std::ranges::max(linear, {}, &Sample::variance).variance);
    return (std::ranges::max(column(samples_, 0, stray)) - stray(samples_.front())) / size;
}

void WaveJudge::conclude(Findings& findings) const {
    constexpr std::size_t fewest = 8;
    findings.record(figures::mean_density, mean_density());
    if (situation_.is_ours()) {
        findings.cover(Feature::periodic_x);
    }
    const std::size_t count = linear_count();
    const std::vector<std::size_t> indices = strongest_modes(count);
    if (situation_.is_ours() && count < samples_.size()) {
        findings.reject(fmt::format(
            "the waves pass {}% of the density at t = {:.6g}; the exact ones stay far smaller",
            100 * largest_wave(), samples_[count].time));
    }

    if (const std::string need = objection(mean_density()); !need.empty()) {
        findings.doubt(fmt::format("the mean density is {:.6g}, and this case needs {}",
                                   mean_density(), need));
    } else if (largest_edge_step_ > 3 * largest_step_) {
        findings.doubt(
            "the density does not join up across the ends, and this case needs a periodic domain");
    } else if (count < fewest) {
        findings.doubt(fmt::format("the fit needs {} snapshots before the density strays {}% from "
                                   "its mean, and there are {}",
                                   fewest, 100 * largest_wave(), count));
    } else if (indices.empty()) {
        findings.doubt("the density is uniform: there is no wave to measure");
    } else {
        std::vector<Mode> modes;
        modes.reserve(indices.size());
        for (const std::size_t index : indices) {
            modes.push_back(fit_mode(index, count, findings));
        }
        check_modes(modes, findings);
        // A node too many lengthens every wave by one part in the number of nodes.
        const Check& headline = findings.draft().checks.front();
        if (largest_edge_step_ == 0 && !situation_.is_ours() &&
            std::abs(headline.relative_error) > headline.tolerance) {
            findings.hint("if the last node repeats the first, give `period` in [conditions]");
        }
        findings.record(figures::misfit,
                        std::max(modes.front().fit.misfit, modes.back().fit.misfit));
    }
    // `run` then starts from larger waves.
    if (shows_single_ && situation_.is_ours() &&
        situation_.precision == Precision::double_precision) {
        findings.hint(single_precision_advice);
    }
    findings.check(checkerboard_criterion, {checkerboard_, 0}, 0, 1);
}

} // namespace phasecheck
