#include "phasecheck/reports/report.hpp"

#include "text.hpp"

#include <algorithm>

namespace phasecheck {

bool has_regression(const Comparison& comparison) {
    return std::ranges::count(comparison.changes, ChangeKind::regression, &Change::kind) > 0;
}

std::string count_changes(const Comparison& comparison) {
    std::string text;
    for (const auto& [kind, noun] : {std::pair(ChangeKind::regression, "regression"),
                                     std::pair(ChangeKind::improvement, "improvement"),
                                     std::pair(ChangeKind::notice, "note")}) {
        if (const auto count = std::ranges::count(comparison.changes, kind, &Change::kind)) {
            text += (text.empty() ? "" : ", ") + reports::counted(count, noun);
        }
    }
    return text.empty() ? "no change" : text;
}

std::string describe(const Change& change) {
    const std::string subject = change.case_id + (change.check.empty() ? "" : ", ") + change.check;
    return subject + (subject.empty() ? "" : ": ") + change.message;
}

Verdict verdict_of(const Report& report) {
    if (report.comparison && has_regression(*report.comparison)) {
        return Verdict::fail;
    }
    const Verdict verdict = overall_verdict(report.cases);
    return verdict == Verdict::pass && !report.missing.empty() ? Verdict::inconclusive : verdict;
}

} // namespace phasecheck
