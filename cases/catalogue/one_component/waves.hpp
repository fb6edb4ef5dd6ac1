#pragma once

#include "judging/case.hpp"
#include "measure/wave_fit.hpp"

#include <array>
#include <complex>

namespace phasecheck {

// Small waves in a uniform, periodic fluid: what sound and spinodal growth share.

/// The waves that fit one and three times into a domain. Their sum and difference are even, so
/// the two do not feed each other until third order. The shorter has k = 0.75/`length_scale`.
Problem two_waves(const std::string& case_name, const Situation& situation, double mean_density,
                  double amplitude, double length_scale);

class WaveJudge : public Judge {
public:
    explicit WaveJudge(Situation situation) : situation_(std::move(situation)) {}

    void observe(const Snapshot& snapshot) override;
    bool needs_values() const override { return false; }
    void conclude(Findings& findings) const override;

protected:
    struct Mode {
        std::size_t number; ///< of waves in the domain
        double wavenumber;
        LinearWave exact;
        WaveFit fit;
    };

    /// The one or two strongest modes, the longer first.
    virtual void check_modes(const std::vector<Mode>& modes, Findings& findings) const = 0;

    /// Empty if the case applies at this mean density; else what it needs.
    virtual std::string objection(double mean_density) const = 0;

    /// The largest size at which a wave is still fitted, as a fraction of the density.
    virtual double largest_wave() const = 0;

    /// The harmonics of the fitted modes, as a fraction of them: how far from linear the run is.
    double nonlinearity(const std::vector<Mode>& modes) const;

    /// How much appears outside the fitted modes and their harmonics, as a fraction of the wave's
    /// size.
    double stray_growth(const std::vector<Mode>& modes) const;

    bool stays_small() const;
    const Situation& situation() const { return situation_; }
    double mean_density() const { return samples_.front().mean; }

private:
    static constexpr std::size_t most_modes = 48; // half of them for harmonics

    struct Sample {
        double time = 0;
        double mean = 0;
        double variance = 0;
        double noise = 0; ///< what rounding adds to an amplitude
        std::array<std::complex<double>, most_modes> amplitudes = {};
    };

    /// The sum of squares of the fitted modes in one sample, and that of their harmonics.
    static std::array<double, 2> power(const Sample& sample, const std::vector<Mode>& modes);

    /// The snapshots in which the waves are still small.
    std::size_t linear_count() const;
    std::vector<std::size_t> strongest_modes(std::size_t count) const;
    Mode fit_mode(std::size_t index, std::size_t count, Findings& findings) const;

    Situation situation_;
    std::vector<Sample> samples_;
    double period_ = 0;
    std::optional<double> found_period_; ///< if the output repeats its first node
    bool shows_single_ = false;
    double checkerboard_ = 0;
    double largest_edge_step_ = 0;
    double largest_step_ = 0;
};

} // namespace phasecheck
