#include "junit.hpp"

#include "text.hpp"
#include "wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace phasecheck::reports {
namespace {

struct Test {
    std::string name;
    std::string group;
    std::string_view outcome = {}; ///< "failure", "error", "skipped", or empty for a pass
    std::string type = {};
    std::string message = {};
    std::string details = {};
    double seconds = 0;
};

std::string details_of(const CaseResult& result, const std::vector<Diagnosis>& diagnoses) {
    std::string text;
    const auto add = [&](std::string_view opening, const std::string& rest) {
        if (!rest.empty()) {
            text += fmt::format("{}{}\n", opening, rest);
        }
    };
    add("", result.message);
    add(is_mended_failure(result) ? "This known failure now passes: " : "Known failure: ",
        result.known_failure);
    for (const Check& check : result.checks) {
        add(fmt::format("[{}] ", to_string(check.verdict)), describe(check));
    }
    for (const Diagnosis& diagnosis : diagnoses) {
        if (std::ranges::count(diagnosis.cases, result.id) > 0) {
            add("Likely cause: ", diagnosis.summary);
        }
    }
    add("The end of the log:\n", result.log_tail);
    add("To run it again: ", result.rerun);
    return text;
}

Test test_of(const CaseResult& result, const std::vector<Diagnosis>& diagnoses) {
    Test test = {.name = result.id,
                 .group = result.case_name.empty() ? "case" : result.case_name,
                 .type = to_string(result.verdict),
                 .details = details_of(result, diagnoses),
                 .seconds = std::isfinite(result.cost.seconds) ? result.cost.seconds : 0};
    if (is_problem(result)) {
        test.outcome = result.verdict == Verdict::fail ? "failure" : "error";
        test.message = what_went_wrong(result);
    } else if (result.verdict != Verdict::pass) {
        test.outcome = "skipped";
        test.message =
            is_known_failure(result) ? "known failure: " + result.known_failure : result.message;
    }
    return test;
}

/// A regression fails its case's test. A case that vanished gets a test to fail.
void add_regressions(std::vector<Test>& tests, const Comparison& comparison) {
    std::map<std::string, std::size_t> places;
    for (std::size_t i = 0; i < tests.size(); ++i) {
        places[tests[i].name] = i;
    }
    for (const Change& change : comparison.changes) {
        if (change.kind != ChangeKind::regression) {
            continue;
        }
        const std::size_t place = places.emplace(change.case_id, tests.size()).first->second;
        if (place == tests.size()) {
            tests.push_back({change.case_id, "baseline"});
        }
        Test& test = tests[place];
        if (test.outcome != "failure") {
            test.outcome = "failure";
            test.type = "regression";
            test.message = describe(change);
            test.details += fmt::format("To accept the new values: {}\n", comparison.how_to_accept);
        }
        test.details += fmt::format("Regression: {}\n", describe(change));
    }
}

std::vector<Test> tests_of(const Report& report) {
    std::vector<Test> tests;
    tests.reserve(report.cases.size());
    for (const CaseResult& result : report.cases) {
        tests.push_back(test_of(result, report.diagnoses));
    }
    if (report.comparison) {
        add_regressions(tests, *report.comparison);
    }
    const auto is_red = [](const Test& test) {
        return test.outcome == "failure" || test.outcome == "error";
    };
    if (!report.missing.empty()) {
        tests.push_back({"every case has a result", "run", "error", "missing",
                         explain_missing(report),
                         fmt::format("{}\n", fmt::join(report.missing, "\n"))});
    } else if (verdict_of(report) != Verdict::pass && std::ranges::none_of(tests, is_red)) {
        tests.push_back(
            {"at least one case passes", "run", "error", "inconclusive", tally(report)});
    }
    return tests;
}

std::string attribute(std::string_view name, std::string_view value) {
    return fmt::format(" {}=\"{}\"", name, escape_xml(one_line(value)));
}

std::string xml(const Test& test) {
    const std::string details = escape_xml(test.details);
    const std::string message = attribute("message", test.message);
    std::string content = fmt::format("<system-out>{}</system-out>", details);
    if (test.outcome == "skipped") {
        content = fmt::format("<skipped{}/>{}", message, content);
    } else if (!test.outcome.empty()) {
        content = fmt::format("<{0}{1}{2}>{3}</{0}>", test.outcome, attribute("type", test.type),
                              message, details);
    }
    return fmt::format("    <testcase{}{} time=\"{:.3f}\">\n      {}\n    </testcase>\n",
                       attribute("classname", "phasecheck." + test.group),
                       attribute("name", test.name), test.seconds, content);
}

} // namespace

std::string to_junit(const Report& report) {
    const std::vector<Test> tests = tests_of(report);
    std::string body;
    double seconds = 0;
    for (const Test& test : tests) {
        body += xml(test);
        seconds += test.seconds;
    }
    const auto count = [&](std::string_view outcome) {
        return std::ranges::count(tests, outcome, &Test::outcome);
    };
    const std::string totals =
        fmt::format(R"(name="phasecheck" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                    tests.size(), count("failure"), count("error"), seconds);
    return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n"
                       "  <testsuite {0} skipped=\"{1}\">\n{2}  </testsuite>\n</testsuites>\n",
                       totals, count("skipped"), body);
}

} // namespace phasecheck::reports
