#include <phasecheck/harness/baseline.hpp>
#include <phasecheck/harness/command_line.hpp>
#include <phasecheck/reports/files.hpp>
#include <phasecheck/solvers/wagner.hpp>

#include <cstdio>

using namespace phasecheck;

namespace {

/// Hands on what the built-in solver computes, in snapshots of its own making.
struct Relay : Solver {
    std::string name() const override { return "relay"; }
    Capabilities capabilities() const override { return {.dimensions = 1, .order = 2}; }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& context) const override {
        const auto relay = [&](const Snapshot& from) {
            return sink({.time = from.time,
                         .grid = from.grid,
                         .density = from.density,
                         .velocity = from.velocity});
        };
        make_wagner_solver()->solve(problem, relay, context);
        return {1000, {{"relayed", true}}};
    }
};

} // namespace

int main() {
    const std::vector<const char*> words = {"harness", "run", "evaporation", "--out", "relayed"};
    const int code =
        run_command_line(static_cast<int>(words.size()), words.data(), std::make_shared<Relay>());
    const Report report = read_report("relayed/report.json");
    Report worse = report;
    worse.cases.at(0).checks.at(0).relative_error += 0.1;
    const Comparison comparison =
        compare_reports(report, worse, BaselineRule{1e-3, 0.5}, "old", "new");

    // The command line has printed its own lines, whose wording is free to change.
    std::printf("---\n%d %s %.12g %s\n", code, report.provenance.solver.c_str(),
                report.cases.at(0).find_check("interface_speed")->measured,
                count_changes(comparison).c_str());
}
