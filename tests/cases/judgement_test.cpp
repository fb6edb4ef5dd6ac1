#include "judging/findings.hpp"
#include "judging/refinement.hpp"
#include "measure/richardson.hpp"
#include "measure/wave_fit.hpp"
#include "phasecheck/cases/plan.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <limits>
#include <random>

using namespace phasecheck;

namespace {

Verdict verdict_on(Estimate measured, const Tolerances& tolerances = {}) {
    Findings findings({}, tolerances, 0.01);
    findings.check({"speed", 0.01, Role::headline}, measured, 2);
    return findings.finish().verdict;
}

/// A refinement study of evaporation runs with these errors at 5, 10 and 20 cells.
CaseResult study_of(const std::vector<double>& errors) {
    Study study = {"study", refinement_kind, {}, {{"formal_order", 2.0}}};
    std::vector<CaseResult> runs;
    for (const double error : errors) {
        const double resolution = 5 << runs.size();
        Findings findings({std::to_string(resolution), "evaporation"}, {}, 1);
        findings.draft().parameters["resolution"] = resolution;
        findings.check({"interface_speed", 1}, {1 + error, 1e-7}, 1);
        study.members.push_back(runs.emplace_back(findings.finish()).id);
    }
    return conclude(study, runs);
}

} // namespace

TEST_CASE("only evidence passes") {
    const double infinity = std::numeric_limits<double>::infinity();
    CHECK(verdict_on({2.01, 0.005}) == Verdict::pass);
    CHECK(verdict_on({2.01, 0.015}) == Verdict::inconclusive);
    CHECK(verdict_on({2.03, 0.015}) == Verdict::inconclusive);
    CHECK(verdict_on({2.03, 0.005}) == Verdict::fail);
    CHECK(verdict_on({not_measured, 0}) == Verdict::error);
    CHECK(verdict_on({infinity, 0}) == Verdict::error);
    CHECK(verdict_on({2, not_measured}) == Verdict::inconclusive);
    CHECK(verdict_on({2, infinity}) == Verdict::inconclusive);
    CHECK(Findings({}, {}, 1).finish().verdict == Verdict::inconclusive);
    CHECK(overall_verdict({}) == Verdict::inconclusive);
}

TEST_CASE("a tolerance by name wins, with the larger of its two parts") {
    CHECK(verdict_on({2.1, 0}, {0.1}) == Verdict::pass);
    CHECK(verdict_on({2.1, 0}, {0.1, {{"speed", {0.02}}}}) == Verdict::fail);
    CHECK(verdict_on({2.1, 0}, {{}, {{"speed", {0.02, 0.11}}}}) == Verdict::pass);
    CHECK(verdict_on({2.1, 0}, {{}, {{"speed", {{}, 0.09}}}}) == Verdict::fail);
}

TEST_CASE("a study of the references does not pass for a solver that ran nothing") {
    CaseResult formulas = {"a", "sharp-interface", Verdict::pass};
    formulas.parameters[references_only_parameter] = true;
    CHECK(overall_verdict({formulas}) == Verdict::pass);
    CHECK(overall_verdict({formulas, {"b", "evaporation", Verdict::skipped}}) ==
          Verdict::inconclusive);
}

TEST_CASE("Richardson extrapolation reproduces two published examples") {
    // Celik et al. 2008, as quoted in the tests of pyGCS: 18000, 8000 and 4500 cells in 2D.
    const Richardson celik = richardson(
        {1 / std::sqrt(18000), 1 / std::sqrt(8000), 1 / std::sqrt(4500)}, {6.063, 5.972, 5.863});
    CHECK_THAT(celik.order, WithinAbs(1.53, 0.005));
    CHECK_THAT(celik.extrapolated, WithinAbs(6.1685, 0.0005));
    CHECK_THAT(celik.fine_index, WithinAbs(0.0217, 0.00005));

    // NASA's tutorial on grid convergence, as quoted by the `convergence` package.
    const Richardson nasa = richardson({1, 2, 4}, {0.97050, 0.96854, 0.96178});
    CHECK_THAT(nasa.order, WithinAbs(1.786170, 5e-7));
    CHECK_THAT(nasa.extrapolated, WithinAbs(0.971300, 5e-7));
    CHECK_THAT(nasa.fine_index, WithinAbs(0.001031, 5e-7));
    CHECK_THAT(nasa.coarse_index, WithinAbs(0.003562, 5e-7));
}

TEST_CASE("a refinement study passes only on convergence to the exact value at the formal order") {
    CHECK(study_of({0.016, 0.004, 0.001}).verdict == Verdict::pass);
    CHECK(study_of({0.016, 0.004}).verdict == Verdict::pass);
    CHECK(study_of({0.016, 0.001, 0.0000625}).verdict == Verdict::pass);
    CHECK(study_of({0.004, 0.002, 0.001}).verdict == Verdict::fail);
    CHECK(study_of({0.020, 0.008, 0.005}).verdict == Verdict::fail);
    CHECK(study_of({0.001, 0.002, 0.004}).verdict == Verdict::fail);
    const CaseResult zigzag = study_of({0.016, -0.004, 0.001});
    CHECK(zigzag.verdict == Verdict::inconclusive);
    CHECK_THAT(zigzag.message, mentions("not monotone"));
}

TEST_CASE("the uncertainty of a rate covers ringing and a slow approach") {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> unit;
    for (int trial = 0; trial < 200; ++trial) {
        const double frequency = 11 + 40 * unit(random);
        const double phase = 7 * unit(random);
        const double relaxation = 0.3 + 10 * unit(random);
        std::vector<double> times;
        std::vector<double> ringing;
        std::vector<double> creeping;
        for (int i = 0; i <= 40; ++i) {
            const double time = times.emplace_back(i / 40.0);
            ringing.push_back(time + 1e-3 * std::sin(frequency * time + phase));
            creeping.push_back(time + 1e-2 * relaxation * std::exp(-time / relaxation));
        }
        for (const Estimate& rate :
             {steady_rate(times, ringing, 0), steady_rate(times, creeping, 1.5 * relaxation)}) {
            CHECK(std::abs(rate.value - 1) <= rate.uncertainty);
        }
    }
}

TEST_CASE("a wave is found far from where it was expected") {
    const double frequency = GENERATE(0.4, 1.0, 3.0);
    std::vector<double> times;
    std::vector<std::complex<double>> history;
    for (int i = 0; i < 80; ++i) {
        const double time = times.emplace_back(0.25 * i + 0.01 * (i % 3));
        history.push_back(std::exp(std::complex<double>(-0.1, frequency) * time));
    }
    const WaveFit fit = fit_wave(times, history, {0.03, 1}, 0);
    CHECK_THAT(fit.wave.damping, WithinRel(0.1, 1e-6));
    CHECK_THAT(fit.wave.stiffness, WithinRel(frequency * frequency + 0.01, 1e-6));
}
