#include "phasecheck/harness/baseline.hpp"
#include "phasecheck/reports/files.hpp"
#include "support/catch.hpp"

using namespace phasecheck;

namespace {

Report with_error(double error, double uncertainty = 0, double tolerance = 5e-3) {
    const Check check = {"interface_speed", 1 + error,    1, 1, error, uncertainty,
                         tolerance,         Verdict::pass};
    return {.cases = {{.id = "a",
                       .case_name = "evaporation",
                       .verdict = Verdict::pass,
                       .parameters = {{"viscosity", 1.0}, {"resolution", 10.0}},
                       .checks = {check},
                       .cost = {1, 1e6}}}};
}

Report with_order(double order) {
    Report report = with_error(0);
    report.cases[0].checks = {
        {"observed_order", order, 2, 2, order / 2 - 1, 0, 0.1, Verdict::pass}};
    return report;
}

Report with_verdict(Verdict verdict) {
    Report report = with_error(0);
    report.cases[0].verdict = report.cases[0].checks[0].verdict = verdict;
    return report;
}

std::string changes(const Report& before, const Report& now, const BaselineRule& rule = {}) {
    return count_changes(compare_reports(before, now, rule, "old.json", "new.json"));
}

} // namespace

TEST_CASE("an error may grow by both uncertainties and the margin") {
    const Report before = with_error(-1e-3, 1e-4);
    CHECK(changes(before, with_error(-1.59e-3, 3e-4)) == "no change");
    CHECK(changes(before, with_error(-1.61e-3, 3e-4)) == "1 regression");
    CHECK(changes(before, with_error(-1.61e-3, 3e-4), {.margin = 3e-4}) == "no change");
    CHECK(changes(before, with_error(-1e-4)) == "1 improvement");
    CHECK(changes(before, with_error(-2e-3, not_measured)) == "1 regression");
    CHECK(changes(before, with_error(not_measured)) == "1 regression");
}

TEST_CASE("a resolution that rounded coordinates have moved names the same case") {
    const auto named = [](const char* id, double resolution) {
        Report report = with_error(0);
        report.cases[0].id = id;
        report.cases[0].parameters["resolution"] = resolution;
        return report;
    };
    const Report before = named("a-nu1-n5", 5);
    CHECK(changes(before, named("a-nu1-n5.001", 5.001)).find("regression") == std::string::npos);
    CHECK(changes(before, named("a-nu1-n5.1", 5.1)) == "1 regression, 1 note");
    CHECK(changes(before, named("a-nu2-n5.001", 5.001)) == "1 regression, 1 note");
}

TEST_CASE("an order may vanish once every grid has converged") {
    CHECK(changes(with_order(2), with_error(0)) == "1 note");
}

TEST_CASE("an error that changes sign is judged by its size") {
    CHECK(changes(with_error(-1e-3), with_error(2e-3)) == "1 regression");
    CHECK(changes(with_error(-1e-3), with_error(1e-3)) == "1 note");
    CHECK(changes(with_error(-1e-5), with_error(1e-5)) == "no change");
}

TEST_CASE("a tight check has a tight margin, above rounding") {
    CHECK(changes(with_error(1e-15, 0, 1e-9), with_error(5e-10, 0, 1e-9)) == "1 regression");
    CHECK(changes(with_error(1e-15, 0, 1e-9), with_error(4e-14, 0, 1e-9), {.margin = 0}) ==
          "no change");
}

TEST_CASE("a wider tolerance hides no growth") {
    CHECK(changes(with_error(1e-3), with_error(3e-3, 0, 0.5)) == "1 regression, 1 note");
}

TEST_CASE("an order may rise but not fall") {
    CHECK(changes(with_order(2), with_order(1.9)) == "1 regression");
    CHECK(changes(with_order(2), with_order(1.97)) == "no change");
    CHECK(changes(with_order(2), with_order(2.15)) == "1 improvement");
}

TEST_CASE("a lost pass is one regression, and a gained one an improvement") {
    for (const Verdict other :
         {Verdict::fail, Verdict::inconclusive, Verdict::error, Verdict::skipped}) {
        CHECK(changes(with_verdict(Verdict::pass), with_verdict(other)) == "1 regression");
        CHECK(changes(with_verdict(other), with_verdict(Verdict::pass)) == "1 improvement");
        CHECK(changes(with_verdict(other), with_verdict(other)) == "no change");
    }
    CHECK(changes(with_verdict(Verdict::fail), with_verdict(Verdict::skipped)) == "1 regression");

    Report fails_a_new_check = with_error(0);
    fails_a_new_check.cases[0].verdict = Verdict::fail;
    fails_a_new_check.cases[0].known_failure = "marking it hides nothing";
    CHECK(changes(with_error(0), fails_a_new_check) == "1 regression");
}

TEST_CASE("a case or a check may not vanish, but may be in another shard") {
    const Report before = with_error(0);
    CHECK(changes(before, {}) == "1 regression");
    CHECK(changes(before, {.missing = {"a"}}) == "no change");
    CHECK(changes({}, before) == "1 note");
    Report now = before;
    now.cases[0].checks[0].name = "other";
    CHECK(changes(before, now) == "1 regression");
    now = before;
    now.cases[0].checks[0].verdict = Verdict::skipped;
    CHECK(changes(before, now) == "1 regression");
}

TEST_CASE("an id that is not UTF-8 matches its stored form") {
    Report before = with_error(0);
    Report now = before;
    now.cases[0].id = "caf\xE9";
    before.cases[0].id = as_stored(now.cases[0].id);
    CHECK(changes(before, now) == "no change");
}

TEST_CASE("another problem under the same id is a regression; another grid is compared") {
    Report now = with_error(1e-4);
    now.cases[0].parameters["resolution"] = 20.0;
    CHECK(changes(with_error(1e-3), now) == "1 improvement, 1 note");
    now.cases[0].parameters["viscosity"] = 2.0;
    CHECK(changes(with_error(1e-3), now) == "1 regression, 1 note");
}

TEST_CASE("cost counts only on request, and time only on the same machine") {
    const BaselineRule on_request = {.cost_margin = 0.5};
    Report now = with_error(0);
    now.cases[0].cost.seconds = 2;
    CHECK(changes(with_error(0), now) == "no change");
    CHECK(changes(with_error(0), now, on_request) == "1 regression");
    now.provenance.cpu = "another";
    CHECK(changes(with_error(0), now) == "no change");
    CHECK(changes(with_error(0), now, on_request) == "1 note");
    now.cases[0].cost.site_updates = 2e6;
    CHECK(changes(with_error(0), now, on_request) == "1 regression, 1 note");
}

TEST_CASE("the command that accepts new values is quoted, and not offered for a partial run") {
    CHECK(compare_reports({}, {}, {}, "my old.json", "new.json").how_to_accept ==
          "cp -- new.json 'my old.json'");
    CHECK_THAT(compare_reports({}, {.missing = {"a"}}, {}, "a", "b").how_to_accept,
               mentions("merge"));
}
