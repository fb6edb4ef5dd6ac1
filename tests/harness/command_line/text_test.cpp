#include "command_line/shell_words.hpp"
#include "command_line/terminal.hpp"
#include "running/progress.hpp"
#include "running/summary.hpp"
#include "support/catch.hpp"

#include "phasecheck/solvers/process.hpp"

using namespace phasecheck;

TEST_CASE("Control characters and stray bytes are spelt out, and other text is left alone") {
    CHECK(printable("ξ = 10\tνλ 水 🌊\n") == "ξ = 10\tνλ 水 🌊\n");
    CHECK(printable("\033[2J\a\r") == R"(\x1b[2J\x07\x0d)");
    CHECK(printable("\xc2\x9b \x9b \xe2\x80") == R"(\xc2\x9b \x9b \xe2\x80)");
    CHECK(single_line("a\r\nb") == "a b");
}

TEST_CASE("A shell reads a quoted command back word for word") {
    const std::vector<std::string> words = {
        "plain", "",  "two words", "it's",     "$(false) `false`",
        "*",     "~", "a\nb'\\",   "\033[0m7", "\"ξ\"; #"};
    std::vector<std::string> arguments = {"<%s>"};
    std::string expected;
    for (const std::string& word : words) {
        arguments.push_back(word);
        expected += '<' + word + '>';
    }
    const std::string command = shell_command("printf", arguments);
    CHECK(single_line(command) == command);
    CHECK(run_process({.command = {"bash", "-c", command}}).output == expected);
}

TEST_CASE("The closing lines give a failure's figures, the causes and the known failures") {
    const Check check = {"speed", 1.05, 1, 1, 0.05, 0.001, 0.01, Verdict::fail};
    Report report;
    report.cases = {
        {.id = "wrong", .case_name = "c", .verdict = Verdict::fail, .checks = {check}},
        {.id = "known", .case_name = "c", .verdict = Verdict::fail, .known_failure = "coarse"},
        {.id = "mended", .case_name = "c", .verdict = Verdict::pass, .known_failure = "was wrong"},
        {.id = "crash\nPASS", .case_name = "c", .log_tail = "one\n\033[2Jtwo\n"}};
    report.cases[0].rerun = "phasecheck run wrong";
    report.diagnoses = {{"key", "the viscosity is too low", "a factor of 0.667"}};

    const std::string text = findings_text(report);
    CHECK_THAT(text, mentions("measured 1.05, expected 1, off by +5% ± 0.1% (tolerance 1%)"));
    CHECK_THAT(text, mentions("rerun: phasecheck run wrong"));
    CHECK_THAT(text, mentions("Known failure: known (coarse)"));
    CHECK_THAT(text, mentions("now passes; unmark it in the suite: mended"));
    CHECK_THAT(text, mentions("ERROR crash PASS\n  | one\n  | \\x1b[2Jtwo\n"));
    CHECK_THAT(text, mentions("the viscosity is too low") && mentions("0.667"));
    CHECK(verdict_line(report) == "FAIL: 1 passed, 1 failed, 1 failed as known, 1 in error");
}

TEST_CASE("A read tells the time that is left at its pace so far") {
    CHECK(Reading{"files", 0, 8, 0}.describe(5) == "0 of 8 files");
    CHECK(Reading{"snapshots", 3, 8, 15}.describe(2) == "3 of 8 snapshots, 23 s left");
    CHECK(Reading{"snapshots", 3, 8, 15}.describe(60) == "3 of 8 snapshots, 20 s left");
    CHECK(Reading{"snapshots", 10, 310, 20}.describe(0) == "10 of 310 snapshots, 10 min left");
}
