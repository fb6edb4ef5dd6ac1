#include "pages/parts.hpp"
#include "text.hpp"
#include "wording.hpp"

#include <fmt/format.h>

namespace phasecheck::reports {
namespace {

constexpr std::size_t most_items = 6;
constexpr std::size_t longest_item = 280;
constexpr std::size_t longest_id = 100;

void add_list(Document& document, const std::string& title, const std::vector<std::string>& items) {
    if (items.empty()) {
        return;
    }
    document.emplace_back(Paragraph{{{title, Tone::strong}}});
    Bullets bullets;
    for (std::size_t i = 0; i < std::min(items.size(), most_items); ++i) {
        bullets.items.push_back({{shortened(items[i], longest_item)}});
    }
    if (items.size() > most_items) {
        bullets.items.push_back(
            {{fmt::format("and {} more in report.md", items.size() - most_items)}});
    }
    document.emplace_back(std::move(bullets));
}

std::vector<std::string> changes_of_kind(const Comparison& comparison, ChangeKind kind) {
    std::vector<std::string> items;
    for (const Change& change : comparison.changes) {
        if (change.kind == kind) {
            items.push_back(describe(change));
        }
    }
    return items;
}

} // namespace

Document summary(const Report& report) {
    Document document;
    add_verdict(document, report, 3);
    if (!report.missing.empty()) {
        document.emplace_back(Paragraph{{{explain_missing(report)}}});
    }
    std::vector<std::string> failed;
    std::vector<std::string> undecided;
    std::vector<std::string> mended;
    for (const CaseResult& result : report.cases) {
        const std::string id = shortened(result.id, longest_id);
        if (is_problem(result)) {
            (result.verdict == Verdict::fail ? failed : undecided)
                .push_back(fmt::format("{}: {}", id, what_went_wrong(result)));
        } else if (is_mended_failure(result)) {
            mended.push_back(id);
        }
    }
    std::vector<std::string> causes;
    causes.reserve(report.diagnoses.size());
    for (const Diagnosis& diagnosis : report.diagnoses) {
        causes.push_back(diagnosis.summary);
    }
    add_list(document, "Failed", failed);
    add_list(document, "No verdict", undecided);
    add_list(document, "Likely cause", causes);
    if (report.comparison) {
        const Comparison& comparison = *report.comparison;
        add_list(document, "Regressions", changes_of_kind(comparison, ChangeKind::regression));
        if (has_regression(comparison)) {
            document.emplace_back(Paragraph{{{"To accept the new values:"}}});
            document.emplace_back(Verbatim{comparison.how_to_accept});
        }
        add_list(document, "Improvements", changes_of_kind(comparison, ChangeKind::improvement));
    }
    add_list(document, "Known failures that now pass", mended);
    if (verdict_of(report) == Verdict::pass) {
        std::vector<std::string> gaps;
        for (const Coverage& each : coverage_of(report.cases)) {
            if (!each.not_tested.empty()) {
                gaps.push_back(fmt::format("{}: {}", each.topic, listed(each.not_tested)));
            }
        }
        add_list(document, "Not tested", gaps);
    }
    return document;
}

} // namespace phasecheck::reports
