#include "phasecheck/reports/report.hpp"

#include <algorithm>

namespace phasecheck {

Verdict verdict_of(const Report& report) {
    const auto regressed = [](const Change& change) {
        return change.kind == ChangeKind::regression;
    };
    if (report.comparison && std::ranges::any_of(report.comparison->changes, regressed)) {
        return Verdict::fail;
    }
    const Verdict verdict = overall_verdict(report.cases);
    return verdict == Verdict::pass && !report.missing.empty() ? Verdict::inconclusive : verdict;
}

} // namespace phasecheck
