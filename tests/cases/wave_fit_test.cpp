#include "measure/wave_fit.hpp"
#include "phasecheck/cases/plan.hpp"
#include "phasecheck/solvers/wagner.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <random>

using namespace phasecheck;

TEST_CASE("the uncertainty of a wave covers noise, and a second wave that is not fitted") {
    // exp(−Γt) cos ωt solves a″ + 2Γa′ + Sa = 0 with S = ω² + Γ².
    std::mt19937 random(19);
    std::normal_distribution<double> noise(0, 1e-3);
    std::uniform_real_distribution<double> unit;
    int covered = 0;
    constexpr int trials = 60;
    for (int trial = 0; trial < trials; ++trial) {
        const double damping = 0.03 + 0.2 * unit(random);
        const double other_frequency = 2 + 3 * unit(random);
        std::vector<double> times;
        std::vector<std::complex<double>> history;
        for (int i = 0; i < 40; ++i) {
            const double t = times.emplace_back(0.4 * i);
            const double error =
                trial % 2 == 0 ? noise(random) : 0.01 * std::sin(other_frequency * t);
            history.emplace_back(std::exp(-damping * t) * std::cos(t) + error);
        }
        const WaveFit fit = fit_wave(times, history, {0.1, 1.2}, 0);
        const auto covers = [&](double LinearWave::*quantity, double exact) {
            const Estimate estimate = fit.estimate(quantity);
            return std::abs(estimate.value - exact) <= estimate.uncertainty;
        };
        covered += static_cast<int>(covers(&LinearWave::damping, damping) &&
                                    covers(&LinearWave::stiffness, 1 + damping * damping));
    }
    CHECK(covered == trials);
}

TEST_CASE("the uncertainty of sound covers what steepening does to it") {
    // A declared single precision makes the waves several times as large. The faint waves of the
    // same solver stand for the linear limit.
    const auto solver = make_wagner_solver({});
    const auto run = [&](const std::string& name, double viscosity, Precision precision) {
        Capabilities capabilities = solver->capabilities();
        capabilities.precision = precision;
        const Job job = plan_runs({{name, {.viscosity = viscosity}}}, capabilities).jobs.at(0);
        return job.judge([&](const SnapshotSink& sink) { solver->solve(job.problem(), sink, {}); });
    };
    for (const char* name : {"sound-vapour", "sound-liquid"}) {
        for (const double viscosity : {0.5, 1.0}) {
            const CaseResult faint = run(name, viscosity, Precision::double_precision);
            const CaseResult large = run(name, viscosity, Precision::single_precision);
            CAPTURE(name, viscosity, large.message);
            CHECK(large.verdict == Verdict::pass);
            for (const char* quantity : {"sound_speed", "viscosity", "kappa"}) {
                const Check& check = *large.find_check(quantity);
                CHECK(std::abs(check.relative_error - faint.find_check(quantity)->relative_error) <
                      check.uncertainty);
            }
        }
    }
}
