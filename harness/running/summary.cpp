#include "running/summary.hpp"

#include "command_line/arguments.hpp"
#include "command_line/terminal.hpp"

#include "phasecheck/cases/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace phasecheck {
namespace {

constexpr std::size_t most_cases_shown = 20;
constexpr std::size_t most_log_lines = 8;

std::string capitals(Verdict verdict) {
    std::string text = to_string(verdict);
    for (char& letter : text) {
        letter = static_cast<char>(std::toupper(letter));
    }
    return text;
}

bool fails_as_known(const CaseResult& result) {
    return result.verdict == Verdict::fail && !result.known_failure.empty();
}

std::string check_line(const Check& check) {
    std::string line = fmt::format("  {} ({}): ", check.name, to_string(check.verdict));
    line += std::isfinite(check.measured) ? fmt::format("measured {:.8g}", check.measured)
                                          : "not measured";
    if (std::isfinite(check.reference)) {
        line += fmt::format(", expected {:.8g}", check.reference);
    }
    if (std::isfinite(check.relative_error)) {
        line += fmt::format(", off by {:+.3g}%", 100 * check.relative_error);
        if (std::isfinite(check.uncertainty)) {
            line += fmt::format(" ± {:.3g}%", 100 * check.uncertainty);
        }
        line += fmt::format(" (tolerance {:.4g}%)", 100 * check.tolerance);
    }
    return single_line(check.note.empty() ? line : line + "; " + check.note) + '\n';
}

/// Every line is marked, so that a log cannot pose as our output or as a CI runner's command.
std::string log_lines(const std::string& log) {
    std::vector<std::string> lines = split_at(printable(log), '\n');
    std::erase(lines, "");
    std::string text;
    for (std::size_t i = lines.size() - std::min(lines.size(), most_log_lines); i < lines.size();
         ++i) {
        text += fmt::format("  | {}\n", lines[i]);
    }
    return text;
}

std::string case_text(const CaseResult& result) {
    std::string text = fmt::format("\n{} {}\n", capitals(result.verdict), single_line(result.id));
    std::string checks;
    for (const Check& check : result.checks) {
        if (check.verdict != Verdict::pass && check.verdict != Verdict::skipped) {
            checks += check_line(check);
        }
    }
    if (const std::string message = message_beyond_checks(result); !message.empty()) {
        (message == result.message ? text : checks) += fmt::format("  {}\n", single_line(message));
    }
    return text + checks + log_lines(result.log_tail) +
           fmt::format("  rerun: {}\n", single_line(result.rerun));
}

std::string problems_text(const Report& report) {
    std::string text;
    std::size_t count = 0;
    for (const Verdict verdict : {Verdict::fail, Verdict::error, Verdict::inconclusive}) {
        for (const CaseResult& result : report.cases) {
            if (result.verdict == verdict && !fails_as_known(result) &&
                ++count <= most_cases_shown) {
                text += case_text(result);
            }
        }
    }
    if (count > most_cases_shown) {
        text += fmt::format("\n... and {} more in the report\n", count - most_cases_shown);
    }
    return text;
}

std::string known_failures_text(const Report& report) {
    std::string text;
    for (const CaseResult& result : report.cases) {
        const std::string which = single_line(result.id + " (" + result.known_failure + ")");
        if (fails_as_known(result)) {
            text += fmt::format("Known failure: {}\n", which);
        } else if (result.verdict == Verdict::pass && !result.known_failure.empty()) {
            text += fmt::format("Known failure now passes; unmark it in the suite: {}\n", which);
        }
    }
    return text.empty() ? text : '\n' + text;
}

/// A pass is easily taken for more than it is. The flows that were left out are in the report.
std::string untested_text(const Report& report) {
    constexpr std::size_t most = 4;
    std::vector<std::string> gaps;
    for (const Coverage& each : coverage_of(report.cases)) {
        if (each.topic == "terms" && each.not_tested.size() > most) {
            gaps.push_back("some of the terms, which the report lists");
        } else if (each.topic == "terms" || each.topic == "boundaries") {
            gaps.insert(gaps.end(), each.not_tested.begin(), each.not_tested.end());
        }
    }
    return gaps.empty() || verdict_of(report) != Verdict::pass
               ? ""
               : fmt::format("\nNot tested: {}.\n", fmt::join(gaps, "; "));
}

} // namespace

std::string findings_text(const Report& report) {
    std::string text = problems_text(report) + known_failures_text(report) + untested_text(report);
    for (const Diagnosis& diagnosis : report.diagnoses) {
        text += fmt::format("\nLikely cause: {}\n  Evidence: {}\n", single_line(diagnosis.summary),
                            single_line(diagnosis.evidence));
    }
    return text;
}

std::string verdict_line(const Report& report) {
    const auto with = [&](Verdict verdict) {
        return std::ranges::count(report.cases, verdict, &CaseResult::verdict);
    };
    std::vector<std::string> parts = {fmt::format("{} passed", with(Verdict::pass))};
    const auto add = [&](auto count, const char* what) {
        if (count > 0) {
            parts.push_back(fmt::format("{} {}", count, what));
        }
    };
    const auto known = std::ranges::count_if(report.cases, fails_as_known);
    add(with(Verdict::fail) - known, "failed");
    add(known, "failed as known");
    add(with(Verdict::error), "in error");
    add(with(Verdict::inconclusive), "inconclusive");
    add(with(Verdict::skipped), "skipped");
    add(report.missing.size(), report.shard ? "not in this report" : "not run");
    if (report.comparison) {
        add(std::ranges::count(report.comparison->changes, ChangeKind::regression, &Change::kind),
            "worse than the baseline");
    }
    const std::string opening =
        report.shard ? fmt::format("Shard {} of {}", report.shard->index, report.shard->count)
                     : capitals(verdict_of(report));
    return fmt::format("{}: {}", opening, fmt::join(parts, ", "));
}

} // namespace phasecheck
