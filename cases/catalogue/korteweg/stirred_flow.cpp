// Stirred flow: which equations does the solver really solve?
//
// Problem. A periodic box of vapour, in one, two or three dimensions, starts with smooth density
// and velocity fields that have no symmetry. The box has unequal sides, so that no two axes can be
// swapped unseen. The density swings widely, since only its gradient tells the viscous terms apart.
//
// Exact answer. No solution is needed. Each term of the mass and momentum equations is worked out
// from the snapshots, and its weight is fitted to how the fields change: see equations/fit.hpp. As
// the spacing vanishes, every weight must become the declared one, and nothing may be left over.
//
// Source. The equations are those of docs/physics.md, term by term in equations/terms.hpp.

#include "catalogue/one_component/layout.hpp"
#include "equations/fit.hpp"
#include "equations/verdicts.hpp"
#include "phasecheck/reference/linear_wave.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <utility>

namespace phasecheck {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

class StirredFlowJudge final : public Judge {
public:
    explicit StirredFlowJudge(const Situation& situation)
        : situation_(situation), fit_(situation.fluid()) {}

    void observe(const Snapshot& snapshot) override {
        // The first snapshot is left out: a lattice Boltzmann code has not yet built up its stress.
        if (!std::exchange(started_, true) || !objection_.empty()) {
            return;
        }
        auto read = periodic_flow(snapshot, !situation_.is_ours());
        if (const auto* unsuitable = std::get_if<Unsuitable>(&read)) {
            objection_ = unsuitable->reason;
            return;
        }
        const PeriodicFlow& flow = std::get<PeriodicFlow>(read);
        if (fit_.snapshots() > 0 && flow.box.counts != box_.counts) {
            objection_ = fmt::format("the grid changes at t = {:.6g}", snapshot.time);
            return;
        }
        if (situation_.is_ours() &&
            static_cast<double>(flow.axes.size()) != situation_.options.at("dimensions")) {
            objection_ = fmt::format("the problem has {} dimensions, and the output has {}",
                                     situation_.options.at("dimensions"), flow.axes.size());
            return;
        }
        box_ = flow.box;
        fit_.add(flow);
    }

    void conclude(Findings& findings) const override {
        if (!objection_.empty()) {
            findings.doubt(objection_);
        } else if (fit_.snapshots() < EquationFit::fewest_snapshots) {
            findings.doubt(fmt::format("the fit needs {} snapshots, and there are {}",
                                       EquationFit::fewest_snapshots + 1, fit_.snapshots() + 1));
        } else {
            judge_one_grid(fit_.measured(), situation_, findings);
        }
    }

private:
    Situation situation_;
    EquationFit fit_;
    PeriodicBox box_;
    bool started_ = false;
    std::string objection_;
};

/// A sum of the longest waves along the axes and their diagonals, with a root mean square of 1.
class Stirring {
public:
    Stirring(const Problem& problem, std::minstd_rand& phases) {
        const auto dimensions = static_cast<std::size_t>(problem.dimensions());
        const auto add = [&](std::array<double, 3> waves, double size) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                waves.at(axis) *= two_pi / domain_length(problem, axis);
            }
            // The standard fixes this generator's numbers, so the flow is the same everywhere.
            modes_.push_back({waves, size, two_pi * static_cast<double>(phases() % 997) / 997});
            squares_ += size * size / 2;
        };
        for (std::size_t a = 0; a < dimensions; ++a) {
            std::array<double, 3> waves = {};
            waves.at(a) = 1;
            add(waves, 1);
            for (std::size_t b = a + 1; b < dimensions; ++b) {
                for (const double across : {1, -1}) {
                    std::array<double, 3> diagonal = waves;
                    diagonal.at(b) = across;
                    add(diagonal, 1);
                }
            }
        }
        if (dimensions == 1) {
            add({2, 0, 0}, 0.5);
        }
    }

    /// At each node. A wave is the product of one along x and one across it.
    std::vector<double> on(const Grid& grid) const {
        std::vector<double> values(grid.size());
        for (const Mode& mode : modes_) {
            std::vector<std::complex<double>> along;
            for (const double x : grid.axes[0]) {
                along.push_back(
                    std::polar(mode.size / std::sqrt(squares_), mode.wavevector[0] * x));
            }
            double* value = values.data();
            for (const double z : grid.axes[2]) {
                for (const double y : grid.axes[1]) {
                    const std::complex<double> across = std::polar(
                        1.0, mode.wavevector[1] * y + mode.wavevector[2] * z + mode.phase);
                    for (const std::complex<double>& wave : along) {
                        *value++ += wave.real() * across.real() - wave.imag() * across.imag();
                    }
                }
            }
        }
        return values;
    }

private:
    struct Mode {
        std::array<double, 3> wavevector;
        double size;
        double phase;
    };

    std::vector<Mode> modes_;
    double squares_ = 0;
};

Problem stirred_box(const Situation& situation, const Capabilities& /*capabilities*/) {
    const Fluid& fluid = situation.fluid();
    const double width = fluid.interface_width();
    std::vector<double> sides = {10 * width, 9 * width, 8 * width};
    sides.resize(static_cast<std::size_t>(situation.options.at("dimensions")));
    Problem problem = periodic_problem("stirred-flow", situation, sides);

    const double density = fluid.saturation().vapour_density;
    const double swing = 0.25 * std::min(1.0, fluid.saturation().density_jump() / density);
    const double speed = 0.25 * fluid.sound_speed(density);
    // Of the first few seeds, this one tells the terms apart best.
    std::minstd_rand phases(4);
    const auto stirred = [&](const auto& value_of) {
        return column(Stirring(problem, phases).on(problem.initial.grid), 0, value_of);
    };
    problem.initial.density =
        stirred([&](double wave) { return density * std::exp(swing * wave); });
    for (std::size_t axis = 0; axis < sides.size(); ++axis) {
        problem.initial.velocity.at(axis) = stirred([&](double wave) { return speed * wave; });
    }
    // Long enough for every field to change by its own size, and too short for waves to steepen.
    const LinearWave wave = linear_wave(fluid, density, std::numbers::sqrt2 * two_pi / sides[0]);
    problem.output_times = even_times(2 / (std::sqrt(wave.stiffness) + wave.damping), 16);
    return problem;
}

} // namespace

CaseDefinition stirred_flow_case() {
    const OwnRefinement refinement = {.resolutions =
                                          [](const Settings& settings) {
                                              return settings.options.at("dimensions") == 3
                                                         ? std::vector<double>{3, 4, 5}
                                                         : std::vector<double>{5, 7, 10};
                                          },
                                      .criteria = {share_order_criterion},
                                      .conclude = conclude_equations};
    return {
        .name = "stirred-flow",
        .description = "A stirred periodic box: the weight of every term of the equations.",
        .criteria = {weights_criterion, share_criterion},
        .problem = stirred_box,
        .judge = make_judge<StirredFlowJudge>,
        .options = {{"dimensions", "1, 2 or 3 (the most that the solver has)", 1, 3, true}},
        .answer_depends_on_start = true,
        .complete =
            [](Settings& settings, const Capabilities& capabilities) {
                settings.options.emplace("dimensions", capabilities.dimensions);
            },
        .refinement = refinement,
    };
}

} // namespace phasecheck
