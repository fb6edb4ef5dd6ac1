#pragma once

#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reports/files.hpp"
#include "running/run_plan.hpp"
#include "support/scratch_folder.hpp"

#include <cmath>
#include <functional>
#include <map>
#include <mutex>
#include <utility>

namespace phasecheck::fake {

/// Sends one snapshot, whose time is its answer: the job passes if that is 1.
class FakeSolver : public Solver {
public:
    std::string name() const override { return "fake"; }
    std::string fingerprint() const override { return version; }

    std::optional<double> estimate_site_updates(const Problem& problem) const override {
        return problem.geometry.at("work");
    }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& context) const override {
        {
            const std::lock_guard lock(mutex_);
            solved_.push_back(problem.case_name);
        }
        sink({.time = answer(problem.case_name, context)});
        return {.site_updates = 7, .settings = {{"version", version}}};
    }

    /// The ids that were solved since the last call, in the order in which they started.
    std::vector<std::string> take_solved() { return std::exchange(solved_, {}); }

    std::string version = "1";
    std::function<double(const std::string&, const SolveContext&)> answer =
        [](const std::string&, const SolveContext&) { return 1.0; };

private:
    mutable std::mutex mutex_;
    mutable std::vector<std::string> solved_;
};

inline Job job(const std::string& id, double work = 1) {
    static const Fluid fluid(make_landau(1, 2, 1), 1);
    const CaseResult header = {.id = id, .case_name = "fake"};
    const auto problem = [=] {
        return Problem{.case_name = id, .fluid = fluid, .spacing = 1, .geometry = {{"work", work}}};
    };
    const auto judge = [=](const SnapshotProducer& produce) {
        CaseResult result = header;
        result.verdict = Verdict::inconclusive;
        produce([&](const Snapshot& snapshot) {
            const double error = snapshot.time - 1;
            result.verdict = std::abs(error) < 0.01 ? Verdict::pass : Verdict::fail;
            result.checks = {{"answer", snapshot.time, 1, 1, error, 0, 0.01, result.verdict}};
            return Next::more;
        });
        return result;
    };
    return {.header = header, .arguments = {"run", id}, .problem = problem, .judge = judge};
}

/// A plan of three jobs, a solver and a folder.
struct FakeRun {
    ScratchFolder scratch;
    FakeSolver solver;
    Plan plan = {{job("short", 1), job("long", 100), job("middle", 10)}, {}};

    /// The exit code. There is one job at a time unless `options` say otherwise.
    int run(std::map<std::string, std::vector<std::string>> options = {}) {
        options.insert({{"--out", {scratch.path()}}, {"--jobs", {"1"}}});
        solver.take_solved();
        return run_plan({{.options = options}, "phasecheck", {"run"}, nullptr}, plan, solver);
    }

    int resume() { return run({{"--resume", {}}}); }

    Report report() const { return read_report(scratch.path() / "report.json"); }
};

} // namespace phasecheck::fake
