#include "measure/wave_fit.hpp"

#include "phasecheck/reference/solve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace phasecheck {
namespace {

using History = std::vector<std::complex<double>>;

double dot(const History& a, const History& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        sum += a[i].real() * b[i].real() + a[i].imag() * b[i].imag();
    }
    return sum;
}

/// Variable projection: the starting values enter linearly and are eliminated, which leaves a
/// problem in the damping and the stiffness alone.
class Projection {
public:
    Projection(const std::vector<double>& times, const History& amplitudes, LinearWave scale)
        : times_(times), amplitudes_(amplitudes), scale_(scale) {}

    History residual(const LinearWave& wave) const {
        std::array<History, 2> basis = {History(times_.size()), History(times_.size())};
        for (std::size_t i = 0; i < times_.size(); ++i) {
            const std::array<double, 2> responses = wave.responses(times_[i] - times_.front());
            basis[0][i] = responses[0];
            basis[1][i] = responses[1];
        }
        History rest = amplitudes_;
        remove(basis[0], basis[1]);
        remove(basis[0], rest);
        remove(basis[1], rest);
        return rest;
    }

    double cost(const LinearWave& wave) const {
        const History rest = residual(wave);
        const double sum = dot(rest, rest);
        return std::isfinite(sum) ? sum : std::numeric_limits<double>::infinity();
    }

    /// JᵀJ, for steps measured in units of the scale.
    struct Normal {
        double dd, ds, ss;
    };

    Normal normal_equations(const LinearWave& wave) const {
        constexpr double nudge = 1e-6;
        const History here = residual(wave);
        History by_damping = residual(moved(wave, nudge, 0));
        History by_stiffness = residual(moved(wave, 0, nudge));
        for (std::size_t i = 0; i < here.size(); ++i) {
            by_damping[i] = (by_damping[i] - here[i]) / nudge;
            by_stiffness[i] = (by_stiffness[i] - here[i]) / nudge;
        }
        return {dot(by_damping, by_damping), dot(by_damping, by_stiffness),
                dot(by_stiffness, by_stiffness)};
    }

    LinearWave moved(const LinearWave& wave, double damping, double stiffness) const {
        return {wave.damping + damping * scale_.damping,
                wave.stiffness + stiffness * scale_.stiffness};
    }

    /// The nearest minimum of the cost.
    LinearWave descend(const LinearWave& start) const {
        const LinearWave none = {0, 0};
        const auto residuals = [&](const std::vector<double>& scaled) {
            std::vector<double> parts;
            for (const std::complex<double> each : residual(moved(none, scaled[0], scaled[1]))) {
                parts.insert(parts.end(), {each.real(), each.imag()});
            }
            return parts;
        };
        const std::vector<double> best = fit_least_squares(
            residuals, {start.damping / scale_.damping, start.stiffness / scale_.stiffness});
        return moved(none, best[0], best[1]);
    }

private:
    /// Takes from `target` its part along the real vector `direction`.
    static void remove(const History& direction, History& target) {
        std::complex<double> overlap = 0;
        for (std::size_t i = 0; i < target.size(); ++i) {
            overlap += direction[i].real() * target[i];
        }
        overlap /= std::max(dot(direction, direction), std::numeric_limits<double>::min());
        for (std::size_t i = 0; i < target.size(); ++i) {
            target[i] -= direction[i].real() * overlap;
        }
    }

    const std::vector<double>& times_;
    const History& amplitudes_;
    LinearWave scale_;
};

} // namespace

Estimate WaveFit::estimate(const std::function<double(const LinearWave&)>& quantity) const {
    const double value = quantity(wave);
    const double rate = std::abs(wave.damping) + std::sqrt(std::abs(wave.stiffness));
    const double step = 1e-7 * rate;
    const double d = (quantity({wave.damping + step, wave.stiffness}) - value) / step;
    const double s =
        (quantity({wave.damping, wave.stiffness + step * rate}) - value) / (step * rate);
    return {value, std::sqrt(std::abs(d * d * covariance[0] + 2 * d * s * covariance[1] +
                                      s * s * covariance[2]))};
}

WaveFit fit_wave(const std::vector<double>& times, const History& amplitudes,
                 const LinearWave& expected, double noise) {
    const double rate = std::max(expected.damping, std::sqrt(std::abs(expected.stiffness)));
    const LinearWave scale = {rate, rate * rate};
    const Projection projection(times, amplitudes, scale);

    // The misfit has many minima in the frequency, so scan it first, up to what the times resolve.
    const double span = times.back() - times.front();
    const double highest = std::numbers::pi * static_cast<double>(times.size() - 1) / span;
    const double step = std::max(1 / span, highest / 400);
    LinearWave start = expected;
    double best = projection.cost(start);
    for (int i = 0; i * step < highest; ++i) {
        for (const double factor : {0.2, 1.0, 5.0}) {
            const LinearWave tried = {factor * expected.damping, std::pow(i * step, 2)};
            if (const double cost = projection.cost(tried); cost < best) {
                start = tried;
                best = cost;
            }
        }
    }

    WaveFit fit = {projection.descend(start)};
    const double cost = projection.cost(fit.wave);
    fit.misfit = std::sqrt(cost / dot(amplitudes, amplitudes));
    const Projection::Normal n = projection.normal_equations(fit.wave);
    // An error e of the history moves the parameters by (JᵀJ)⁻¹Jᵀe, which is largest if e lies
    // along J; the covariance is then |e|²(JᵀJ)⁻¹. The misfit stands for |e|, with three times the
    // noise of rounding, which a short history could fit by chance. A pure growing mode fixes one
    // root only; the floor keeps that root's uncertainty finite.
    const double floor = 1e-10 * (n.dd + n.ss);
    const double variance =
        (cost + 9 * noise * noise) / ((n.dd + floor) * (n.ss + floor) - n.ds * n.ds);
    fit.covariance = {variance * (n.ss + floor) * scale.damping * scale.damping,
                      -variance * n.ds * scale.damping * scale.stiffness,
                      variance * (n.dd + floor) * scale.stiffness * scale.stiffness};
    return fit;
}

} // namespace phasecheck
