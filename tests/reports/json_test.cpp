#include "phasecheck/base/input_error.hpp"
#include "phasecheck/reports/files.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>

using namespace phasecheck;
using namespace std::string_literals;

namespace {

Report read_text_as_report(const std::string& text) {
    const ScratchFolder folder;
    return read_report(folder.write("report.json", text));
}

/// No member has its default value.
Report full_report() {
    return {.provenance = {"1.2", "abc", "g++", "Release", "a CPU", "2026-01-01T00:00:00Z", "run",
                           "mine", 3},
            .starred = false,
            .cases = {{.id = "a/ν=1",
                       .case_name = "evaporation",
                       .verdict = Verdict::fail,
                       .message = "off",
                       .parameters = {{"resolution", 10.0}, {"eos", "landau"s}, {"flag", true}},
                       .checks = {{"speed", 1.5, 2, 4, -0.125, 0.01, 0.1, Verdict::fail, "why",
                                   "note"}},
                       .values = {{"lost", not_measured}},
                       .plots = {{"p",
                                  "title",
                                  "x",
                                  "y",
                                  {{"s", {1, 2}, {3, not_measured}, SeriesStyle::points, 4}},
                                  true,
                                  true,
                                  true}},
                       .tables = {{"t", "Table", {"a", "b", "c"}, {{1.0, "two"s, false}, {}}}},
                       .members = {"m"},
                       .known_failure = "known",
                       .rerun = "again",
                       .log_tail = "line\n\t\"\\\0end"s,
                       .solver_settings = {{"tau", 1.25}},
                       .cost = {0.5, 123456789012.0}}},
            .diagnoses = {{"cause", "summary", "evidence", {"a/ν=1"}}},
            .missing = {"b"},
            .comparison =
                Comparison{"old.json", "rule", {{ChangeKind::improvement, "a", "c", "m"}}, "cp"},
            .shard = Shard{2, 3},
            .plan_fingerprint = "f00d",
            .planned = {"a/ν=1", "b"},
            .pending_studies = {{"s",
                                 "grid",
                                 {"b"},
                                 {{"n", 2.0}},
                                 {0.1, {{"speed", {0.2, 0.3}}}},
                                 "expected",
                                 {"run", "x"}}}};
}

Report one_case(const CaseResult& result) {
    return {.cases = {result}};
}

} // namespace

TEST_CASE("every part of a report survives the file") {
    const std::string text = to_json(full_report());
    const Report read = read_text_as_report(text);
    CHECK(to_json(read) == text);

    const CaseResult& result = read.cases.at(0);
    const CaseResult expected = full_report().cases.at(0);
    CHECK(result.parameters == expected.parameters);
    CHECK(result.log_tail == expected.log_tail);
    CHECK(result.tables.at(0).rows == expected.tables.at(0).rows);
    CHECK(result.cost.site_updates == expected.cost.site_updates);
    CHECK(result.checks.at(0).scale == 4);
    CHECK(std::isnan(std::get<double>(result.values.at("lost"))));
    CHECK(result.plots.at(0).series.at(0).style == SeriesStyle::points);
    CHECK(read.pending_studies.at(0).tolerances.by_check.at("speed").absolute == 0.3);
    CHECK(read.shard.value_or(Shard{}).index == 2);
    CHECK_FALSE(read.starred);
}

TEST_CASE("finite numbers read back bit for bit") {
    std::mt19937_64 random(1);
    Series series = {"", {0.0, -0.0, 5e-324, 1.7976931348623157e308, 9007199254740992.0, -1e15}};
    while (series.x.size() < 3000) {
        const auto number = std::bit_cast<double>(random());
        series.x.push_back(std::isfinite(number) ? number : 1);
    }
    const Report read = read_text_as_report(
        to_json(one_case({.id = "a", .case_name = "", .plots = {{"p", "", "", "", {series}}}})));
    const std::vector<double>& x = read.cases.at(0).plots.at(0).series.at(0).x;
    REQUIRE(x.size() == series.x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
        REQUIRE(std::bit_cast<std::uint64_t>(x[i]) == std::bit_cast<std::uint64_t>(series.x[i]));
    }
}

TEST_CASE("whole numbers print as integers, and absent or infinite ones as null") {
    Report report = full_report();
    report.cases[0].checks[0].uncertainty = INFINITY;
    const std::string text = to_json(report);
    CHECK_THAT(text, mentions("\"resolution\": 10,"));
    CHECK_THAT(text, mentions("\"site_updates\": 123456789012\n"));
    CHECK_THAT(text, mentions("\"density_ratio\": null"));
    CHECK_THAT(text, mentions("\"uncertainty\": null"));
}

TEST_CASE("any bytes in a log give a readable report") {
    std::mt19937 random(2);
    std::string log = "\xC0\x80 \xED\xA0\x80 \xF4\x90\x80\x80 \xE0\x80\x80 ";
    for (int i = 0; i < 20000; ++i) {
        log += static_cast<char>(random());
    }
    log += "ξ\xE2\x82";
    const Report report = one_case({.id = "a", .case_name = "", .log_tail = log});
    const std::string read = read_text_as_report(to_json(report)).cases.at(0).log_tail;
    CHECK(read == as_stored(log));
    CHECK(read.ends_with("ξ\uFFFD\uFFFD"));
}

TEST_CASE("a stored verdict counts for nothing against the cases") {
    const Report report = read_text_as_report(R"({"schema_version": 1, "verdict": "pass", "new": [],
        "cases": [{"id": "a", "verdict": "fail", "checks": []}]})");
    CHECK(verdict_of(report) == Verdict::fail);
}

TEST_CASE("a damaged report is refused with the place") {
    const auto with_case = [](const std::string& text) {
        return R"({"schema_version": 1, "cases": [)" + text + "]}";
    };
    const std::string good = R"({"id": "a", "verdict": "pass", "checks": []})";
    const std::vector<std::pair<std::string, std::string>> damaged = {
        {"", "report.json"},
        {"{\n\"schema_version\": 1,\n", "line 3"},
        {std::string(100000, '['), "not valid JSON"},
        {"[]", "not a phasecheck report"},
        {R"({"schema_version": 2, "cases": 7})", "newer"},
        {R"({"schema_version": "1"})", "schema_version must be a whole number"},
        {R"({"schema_version": 1})", "no \"cases\""},
        {with_case(R"({"id": 3})"), "cases[0].id must be text"},
        {with_case(R"({"id": "a", "verdict": "pas"})"), "unknown verdict 'pas'"},
        {with_case(good + R"(, {"id": "b", "verdict": "pass", "checks": [{"name": "c"}]})"),
         "cases[1].checks[0] has no \"verdict\""},
        {with_case(good + "," + good), "two cases have the id 'a'"}};
    for (const auto& entry : damaged) {
        CHECK_THROWS_AS(read_text_as_report(entry.first), InputError);
        CHECK_THROWS_WITH(read_text_as_report(entry.first), mentions(entry.second));
    }
}
