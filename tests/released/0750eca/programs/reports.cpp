#include <phasecheck/reports/files.hpp>
#include <phasecheck/reports/report.hpp>

#include <cstdio>

using namespace phasecheck;

int main() {
    const Check check = {"speed", 1.05, 1, 1, 0.05, 0.001, 0.01, Verdict::fail, "reason", "note"};
    const Plot plot = {
        "track", "Track", "t", "x", {{"front", {0, 1}, {2, 3}, SeriesStyle::points, 1}},
        false,   false,   true};
    const Table table = {"speeds", "Speeds", {"name", "speed"}, {{std::string("exact"), 1.0}}};
    const CaseResult own = {"own",
                            "evaporation",
                            Verdict::fail,
                            "too fast",
                            {{"viscosity", 1.0}},
                            {check},
                            {{"fronts", 1.0}},
                            {plot},
                            {table},
                            {},
                            "",
                            "rerun",
                            "",
                            {},
                            {0.5, 100}};

    Report report = read_report("report.json");
    std::printf("stored %s %s\n", report.provenance.commit.c_str(),
                to_string(verdict_of(report)).c_str());
    report.cases.push_back(own);
    report.diagnoses.push_back({"cause", "summary", "evidence", {"own"}});
    write_report(report, "written");

    const Report again = read_report("written/report.json");
    const CaseResult& last = again.cases.back();
    std::printf("written %s %s %g %g %g\n", to_string(verdict_of(again)).c_str(),
                last.message.c_str(), last.checks.at(0).uncertainty,
                last.plots.at(0).series.at(0).y.at(1), last.cost.seconds);
    std::puts(describe(Change{ChangeKind::regression, "own", "speed", "it grew"}).c_str());
}
