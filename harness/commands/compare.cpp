#include "baselines/baseline_options.hpp"
#include "command_line/command.hpp"
#include "command_line/exit_code.hpp"
#include "command_line/terminal.hpp"

#include "phasecheck/reports/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace phasecheck {
namespace {

bool share_a_case(const Report& baseline, const Report& current) {
    std::set<std::string> ids;
    for (const CaseResult& result : baseline.cases) {
        ids.insert(result.id);
    }
    return std::ranges::any_of(current.cases,
                               [&](const CaseResult& result) { return ids.contains(result.id); });
}

int compare(const Invocation& invocation) {
    const BaselineRule rule = baseline_rule(invocation.arguments);
    const std::string& old_path = invocation.arguments.operands[0];
    const std::string& new_path = invocation.arguments.operands[1];
    const Report baseline = read_report(old_path);
    Report current = read_report(new_path);
    const Comparison comparison = compare_reports(baseline, current, rule, old_path, new_path);
    print_comparison(comparison);

    current.comparison = comparison;
    const Verdict verdict = verdict_of(current);
    if (verdict == Verdict::pass && !share_a_case(baseline, current)) {
        print_line("No verdict: the reports have no case in common.");
        return exit_code(Verdict::inconclusive);
    }
    if (verdict != Verdict::pass && !has_regression(comparison)) {
        print_line(fmt::format("Nothing regressed, but {} has the verdict {} by itself.", new_path,
                               to_string(verdict)));
    }
    return exit_code(verdict);
}

} // namespace

Command compare_command() {
    return {"compare",
            "Compare a stored report with a baseline",
            {"OLD.json NEW.json", 2, 2},
            {{"Options", baseline_rule_options()}},
            {"compare baseline.json phasecheck-out/report.json"},
            compare};
}

} // namespace phasecheck
