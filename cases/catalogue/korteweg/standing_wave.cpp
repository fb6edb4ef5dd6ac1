// A standing wave between walls: where does the solver put its walls?
//
// Problem. Vapour fills a short box with a wall at each end, half a spacing beyond the end node. It
// starts at rest, with half a wave of density across the box.
//
// Exact answer. A wall is a mirror, so at any amplitude the density is even about it and the
// velocity is odd. The place where each is so is measured at each wall. The wave is the damped
// sound of sound.cpp with k = π/L, so its frequency gives the length L between the walls too.
//
// Source. The linearised equations of docs/physics.md; `linear_wave` solves them.

#include "catalogue/korteweg/walls.hpp"
#include "catalogue/one_component/layout.hpp"
#include "judging/line_judge.hpp"
#include "measure/least_squares.hpp"
#include "measure/line.hpp"
#include "measure/wave_fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

const Criterion frequency_criterion = {
    "frequency", 0.005, Role::headline,
    "Without the damping. Second-order dispersion is under 0.2% with 40 nodes between the walls, "
    "and a wall half a cell off makes 1.3%."};

constexpr std::size_t nodes_by_wall = 8;

/// How far from a supposed wall a field is really even or odd, in cells towards the fluid.
///
/// Near the wall the field is fitted by the powers of the distance s that have its symmetry, and by
/// the lowest power that has not. A shift δ turns c·s² into c·s² − 2cδ·s, and c·s into c·s − cδ.
class MirrorFit {
public:
    MirrorFit(bool even, double gap) : even_(even), gap_(gap) {}

    /// `values` runs from the end node inwards.
    void add(std::span<const double> values) {
        for (std::size_t i = 0; i < fits_.size(); ++i) {
            // The end node is left out, as codes keep boundary values there.
            const std::span<const double> used = values.subspan(1, nodes_by_wall - 1 - 2 * i);
            const std::vector<double> powers =
                even_ ? std::vector<double>{1, 2, 0, 4} : std::vector<double>{0, 1, 3};
            std::vector<double> rows;
            for (const double power : powers) {
                for (std::size_t n = 0; n < used.size(); ++n) {
                    rows.push_back(std::pow(gap_ + 1 + static_cast<double>(n), power));
                }
            }
            for (const double value : used) {
                rows.push_back(value - (even_ ? used[0] : 0));
            }
            NormalEquations normal(powers.size() + 1);
            normal.add_rows(rows);
            std::vector<std::size_t> columns(powers.size());
            std::iota(columns.begin(), columns.end(), 0);
            const std::vector<double> c = normal.fit(powers.size(), columns).weights;
            fits_.at(i).add_rows(std::array{even_ ? -2 * c[1] : -c[1], c[0]});
        }
        ++count_;
    }

    /// The uncertainty is three standard errors, and what two nodes fewer change.
    Estimate offset() const {
        const LinearFit fit = fits_[0].fit(1, {0});
        return {fit.weights[0], 3 * fit.residual * fit.leverages[0] / std::sqrt(count_ - 1) +
                                    std::abs(fits_[1].fit(1, {0}).weights[0] - fit.weights[0])};
    }

private:
    bool even_;
    double gap_;
    std::array<NormalEquations, 2> fits_ = {NormalEquations(2), NormalEquations(2)};
    double count_ = 0;
};

class StandingWaveJudge final : public LineJudge {
public:
    explicit StandingWaveJudge(const Situation& situation)
        : situation_(situation),
          gap_(situation.is_ours() ? 0.5 : situation.option("wall_gap").value_or(0.5)),
          mirrors_({{{true, gap_}, {false, gap_}, {true, gap_}, {false, gap_}}}) {}

    void observe_line(Line line) override {
        // The first snapshot is left out: a lattice Boltzmann code has not yet built up its stress.
        if (!std::exchange(started_, true) || line.x.size() < 2 * nodes_by_wall) {
            return;
        }
        const auto count = static_cast<double>(line.x.size());
        const double spacing = (line.x.back() - line.x.front()) / (count - 1);
        length_ = (count - 1 + 2 * gap_) * spacing;
        const double mean = std::accumulate(line.density.begin(), line.density.end(), 0.0) / count;
        mean_ = times_.empty() ? mean : mean_;
        double amplitude = 0;
        for (std::size_t i = 0; i < line.x.size(); ++i) {
            const double from_wall = line.x[i] - line.x.front() + gap_ * spacing;
            amplitude += 2 / count * (line.density[i] - mean) *
                         std::cos(std::numbers::pi * from_wall / length_);
            uneven_ =
                uneven_ || std::abs(from_wall / spacing - gap_ - static_cast<double>(i)) > 0.01;
        }
        times_.push_back(line.time);
        amplitudes_.emplace_back(amplitude);
        largest_ = std::max(largest_,
                            (std::ranges::max(line.density) - std::ranges::min(line.density)) / 2);
        noise_ = line.density_rounding.of(mean) / std::sqrt(count);
        has_velocity_ = !line.velocity.empty();
        for (std::size_t field = 0; field < (has_velocity_ ? 2 : 1); ++field) {
            std::vector<double> values = field == 0 ? line.density : line.velocity;
            mirrors_.at(field).add(values);
            std::ranges::reverse(values);
            mirrors_.at(2 + field).add(values);
        }
    }

    void conclude(Findings& findings) const override {
        if (times_.size() < 8 || uneven_) {
            findings.doubt(fmt::format("this case needs nine snapshots of {} or more even nodes",
                                       2 * nodes_by_wall));
            return;
        }
        const auto size = [](std::complex<double> amplitude) { return std::abs(amplitude); };
        const double wave = size(std::ranges::max(amplitudes_, {}, size));
        const LinearWave exact = linear_wave(situation_.fluid(), mean_, std::numbers::pi / length_);
        if (!(wave > 0.7 * largest_ && largest_ < 0.05 * mean_ && exact.stiffness > 0)) {
            const char* const other = "the density is not a small half wave between the ends";
            situation_.is_ours() ? findings.reject(other) : findings.doubt(other);
            return;
        }
        const WaveFit fit = fit_wave(times_, amplitudes_, exact, noise_);
        Estimate frequency = fit.estimate(
            [](const LinearWave& each) { return std::sqrt(std::abs(each.stiffness)); });
        // The equations' next terms shift it by about the square of the wave's size.
        frequency.uncertainty += std::pow(wave / mean_, 2) * frequency.value;
        findings.check(frequency_criterion, frequency, std::sqrt(exact.stiffness));
        for (std::size_t i = 0; i < mirrors_.size(); ++i) {
            if (i % 2 == 0 || has_velocity_) {
                findings.check(wall_criteria.at(i), mirrors_.at(i).offset(), 0, 1);
            } else {
                findings.omit(wall_criteria.at(i), "there is no velocity");
            }
        }
        if (!situation_.is_ours() && !situation_.option("wall_gap")) {
            findings.hint("if the walls are not meant to lie half a spacing beyond the end nodes, "
                          "give wall_gap in [conditions]");
        }
        const auto real = [](std::complex<double> amplitude) { return amplitude.real(); };
        const std::array<double, 2> early = exact.responses(times_[1] - times_[0]);
        const double rate = (real(amplitudes_[1]) - real(amplitudes_[0]) * early[0]) / early[1];
        const auto expected = [&](double time) {
            const std::array<double, 2> responses = exact.responses(time - times_[0]);
            return real(amplitudes_[0]) * responses[0] + rate * responses[1];
        };
        findings.add(Plot{"wave",
                          "The wave between the walls",
                          situation_.label("time t"),
                          situation_.label("amplitude of ρ"),
                          {{"measured", times_, column(amplitudes_, 0, real), SeriesStyle::points},
                           {"exact", times_, column(times_, 0, expected)}}});
        findings.cover(Feature::wall_position);
    }

private:
    Situation situation_;
    double gap_;                       ///< from an end node to its wall, in cells
    std::array<MirrorFit, 4> mirrors_; ///< in the order of `wall_criteria`
    std::vector<double> times_;
    std::vector<std::complex<double>> amplitudes_;
    double length_ = 0;
    double mean_ = 0;
    double largest_ = 0;
    double noise_ = 0;
    bool started_ = false;
    bool uneven_ = false;
    bool has_velocity_ = false;
};

Problem half_wave(const Situation& situation, const Capabilities& /*capabilities*/) {
    const Fluid& fluid = situation.fluid();
    const Saturation& phases = fluid.saturation();
    Problem problem =
        flat_problem("standing-wave", situation, 8 * fluid.interface_width(), BoundaryKind::wall);
    const double density = phases.vapour_density;
    const double amplitude = 0.01 * std::min(density, phases.density_jump());
    const double k = std::numbers::pi / domain_length(problem);
    set_density(problem, [&](double x) { return density + amplitude * std::cos(k * x); });
    problem.geometry.insert({{"mean_density", density}, {"amplitude", amplitude}});
    problem.output_times = even_times(
        2.5 * std::numbers::pi / std::sqrt(linear_wave(fluid, density, k).stiffness), 60);
    return problem;
}

} // namespace

CaseDefinition standing_wave_case() {
    std::vector<Criterion> criteria = {frequency_criterion};
    criteria.insert(criteria.end(), wall_criteria.begin(), wall_criteria.end());
    return {
        .name = "standing-wave",
        .description = "Sound between two walls: where each wall really lies.",
        .criteria = criteria,
        .problem = half_wave,
        .judge = make_judge<StandingWaveJudge>,
        .options = {{"wall_gap", "for `check`: from an end node to its wall, in cells (0.5)", -2,
                     2}},
        .resolution = 5,
        .answer_depends_on_start = true,
    };
}

} // namespace phasecheck
