#include "pages/parts.hpp"
#include "text.hpp"
#include "wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace phasecheck::reports {
namespace {

/// Up to this many cases, every one is shown open.
constexpr std::size_t few_cases = 4;
/// From this many on, the runs that passed within studies leave the main table for an appendix.
constexpr std::size_t many_members = 16;
/// Of a longer list of ids, the start is shown.
constexpr std::size_t most_ids = 12;

/// The page, from what a reader needs first to what they may never need.
class ReportPage {
public:
    ReportPage(const Report& report, const std::vector<CaseAttachments>& attachments)
        : report_(report) {
        for (std::size_t i = 0; i < report.cases.size(); ++i) {
            attachments_[report.cases[i].id] = &attachments.at(i);
        }
        sort_cases();
    }

    Document document() && {
        add_verdict(document_, report_, 1);
        add_subject();
        add_problems();
        add_comparison();
        add_missing();
        add_known_failures();
        add_coverage();
        if (!cases_.empty()) {
            add_heading("Cases");
            add_overview(cases_);
            add_heading("Details");
            add_details(cases_);
        }
        if (!appendix_.empty()) {
            add_heading("Runs within the studies");
            add_overview(appendix_);
            add_details(appendix_);
        }
        add_provenance();
        return std::move(document_);
    }

private:
    using Cases = std::vector<const CaseResult*>;

    const CaseAttachments& attachments_of(const CaseResult& result) const {
        return *attachments_.at(result.id);
    }

    bool has_exhibits(const CaseResult& result) const {
        return !attachments_of(result).figures.empty() || !result.tables.empty();
    }

    void sort_cases() {
        std::set<std::string_view> members;
        for (const CaseResult& result : report_.cases) {
            members.insert(result.members.begin(), result.members.end());
        }
        for (const CaseResult& result : report_.cases) {
            const bool minor = members.size() >= many_members && members.contains(result.id) &&
                               !falls_short(result.verdict) && !has_exhibits(result);
            (minor ? appendix_ : cases_).push_back(&result);
        }
        std::ranges::stable_sort(cases_, {}, [](const CaseResult* result) {
            if (is_problem(*result)) {
                return result->verdict == Verdict::fail ? 0 : 1;
            }
            return is_known_failure(*result) ? 2 : result->verdict == Verdict::pass ? 3 : 4;
        });
    }

    Span link_to(const std::string& id) const {
        const auto found = attachments_.find(id);
        return {id, Tone::plain, found == attachments_.end() ? "" : found->second->anchor};
    }

    Line links_to(const std::string& opening, const std::vector<std::string>& ids) const {
        Line line = {{opening}};
        for (std::size_t i = 0; i < std::min(ids.size(), most_ids); ++i) {
            line.push_back({i == 0 ? " " : "; "});
            line.push_back(link_to(ids[i]));
        }
        if (ids.size() > most_ids) {
            line.push_back({fmt::format("; and {} more", ids.size() - most_ids)});
        }
        return line;
    }

    void add_heading(const std::string& title) { document_.emplace_back(Heading{2, {{title}}}); }
    void add_text(const std::string& text) { document_.emplace_back(Paragraph{{{text}}}); }

    void add_verbatim(const std::string& introduction, const std::string& text) {
        if (!text.empty()) {
            add_text(introduction);
            document_.emplace_back(Verbatim{text});
        }
    }

    void add_subject() {
        const std::string& solver = report_.provenance.solver;
        document_.emplace_back(Paragraph{
            {{fmt::format("{}Values are in {}.", solver.empty() ? "" : "Solver: " + solver + ". ",
                          report_.starred ? "starred units, where the vapour's density and "
                                            "pressure and κ are 1"
                                          : "the run's own units"),
              Tone::quiet}}});
    }

    void add_problems() {
        if (std::ranges::any_of(report_.cases, is_problem)) {
            const bool failed = overall_verdict(report_.cases) == Verdict::fail;
            add_heading(failed ? "What failed" : "What has no verdict");
        } else if (!report_.diagnoses.empty()) {
            add_heading("Diagnosis");
        }
        for (const Diagnosis& diagnosis : report_.diagnoses) {
            document_.emplace_back(
                Paragraph{{{"Likely cause:", Tone::strong}, {" " + diagnosis.summary}}});
            Bullets support;
            if (!diagnosis.evidence.empty()) {
                support.items.push_back({{"Evidence: " + diagnosis.evidence}});
            }
            if (!diagnosis.cases.empty()) {
                support.items.push_back(links_to("Seen in", diagnosis.cases));
            }
            document_.emplace_back(std::move(support));
        }
        for (const CaseResult* result : cases_) {
            if (is_problem(*result)) {
                add_problem(*result);
            }
        }
    }

    void add_problem(const CaseResult& result) {
        document_.emplace_back(Heading{3, {link_to(result.id), {": "}, verdict_span(result)}});
        // A message about a failed check says what the list below says, unless it adds advice.
        if (!message_beyond_checks(result).empty()) {
            add_text(result.message);
        }
        Bullets checks;
        for (const Check& check : result.checks) {
            if (falls_short(check.verdict)) {
                checks.items.push_back({verdict_span(check.verdict), {" " + describe(check)}});
            }
        }
        document_.emplace_back(std::move(checks));
        add_verbatim("The end of the log:", result.log_tail);
        add_verbatim("To run it again:", result.rerun);
    }

    void add_comparison() {
        if (!report_.comparison) {
            return;
        }
        const Comparison& comparison = *report_.comparison;
        add_heading("Against the baseline");
        add_text(fmt::format("Compared with {}: {}. {}", comparison.baseline,
                             count_changes(comparison), comparison.rule));
        std::vector<Change> changes = comparison.changes;
        std::ranges::stable_sort(changes, {}, &Change::kind);
        Grid grid = {{{"Change"}, {"Case"}, {"Check"}, {"What changed"}}};
        for (const Change& change : changes) {
            const Span kind = change.kind == ChangeKind::regression ? Span{"regression", Tone::bad}
                              : change.kind == ChangeKind::notice   ? Span{"note", Tone::quiet}
                                                                  : Span{"improvement", Tone::good};
            grid.rows.push_back({kind, link_to(change.case_id), {change.check}, {change.message}});
        }
        if (!changes.empty()) {
            document_.emplace_back(std::move(grid));
        }
        if (has_regression(comparison)) {
            add_verbatim("To accept the new values:", comparison.how_to_accept);
        }
    }

    void add_missing() {
        if (!report_.missing.empty()) {
            add_heading("Missing cases");
            add_text(explain_missing(report_));
            document_.emplace_back(Paragraph{links_to("Missing:", report_.missing)});
        }
    }

    void add_known_failures() {
        Bullets mended;
        Bullets failing;
        for (const CaseResult& result : report_.cases) {
            if (is_mended_failure(result)) {
                mended.items.push_back({link_to(result.id),
                                        {" "},
                                        {"now passes", Tone::strong},
                                        {"; remove its mark from the suite. It was expected to "
                                         "fail: " +
                                         result.known_failure}});
            } else if (is_known_failure(result)) {
                failing.items.push_back(
                    {link_to(result.id),
                     {fmt::format(" fails as expected ({}). {}", result.known_failure,
                                  what_went_wrong(result))}});
            }
        }
        mended.items.insert(mended.items.end(), failing.items.begin(), failing.items.end());
        if (!mended.items.empty()) {
            add_heading("Known failures");
            document_.emplace_back(std::move(mended));
        }
    }

    void add_coverage() {
        const std::vector<Coverage> topics = coverage_of(report_.cases);
        if (topics.empty()) {
            return;
        }
        add_heading(verdict_of(report_) == Verdict::pass ? "What this pass covers"
                                                         : "What the cases that passed cover");
        Grid grid = {{{"Topic"}, {"Tested"}, {"Not tested"}}};
        for (const Coverage& each : topics) {
            grid.rows.push_back({{each.topic}, {listed(each.tested)}, {listed(each.not_tested)}});
        }
        document_.emplace_back(std::move(grid));
    }

    void add_overview(const Cases& cases) {
        Grid grid = {{{"Case"},
                      {"Verdict"},
                      {"Main check"},
                      {"Measured", true},
                      {"Exact", true},
                      {"Error", true},
                      {"Tolerance", true}}};
        const Check none;
        for (const CaseResult* result : cases) {
            const Check* found = deciding_check(*result);
            const Check& check = found == nullptr ? none : *found;
            grid.rows.push_back({link_to(result->id),
                                 verdict_span(*result),
                                 {check.name},
                                 {show_number(check.measured, 6)},
                                 {show_number(check.reference, 6)},
                                 {show_signed_percent(check.relative_error)},
                                 {show_percent(check.tolerance)}});
        }
        document_.emplace_back(std::move(grid));
    }

    void add_details(Cases cases) {
        std::stable_partition(cases.begin(), cases.end(), [&](const CaseResult* result) {
            return falls_short(result->verdict) || has_exhibits(*result);
        });
        for (const CaseResult* result : cases) {
            const CaseAttachments& attachments = attachments_of(*result);
            const bool open = report_.cases.size() <= few_cases || falls_short(result->verdict) ||
                              has_exhibits(*result);
            document_.emplace_back(FoldStart{
                {3, {{result->id + ": "}, verdict_span(*result)}, attachments.anchor}, open});
            add_case(document_, *result, attachments);
            if (!result->members.empty()) {
                document_.emplace_back(Paragraph{
                    links_to(fmt::format("Drawn from {}:", counted(result->members.size(), "run")),
                             result->members)});
            }
            document_.emplace_back(FoldEnd{});
        }
    }

    void add_provenance() {
        const Provenance& made = report_.provenance;
        const std::pair<std::string_view, std::string_view> facts[] = {
            {"Started", made.started},   {"Version", made.version},  {"Commit", made.commit},
            {"Compiler", made.compiler}, {"Build", made.build_type}, {"CPU", made.cpu}};
        Bullets list;
        for (const auto& [name, value] : facts) {
            if (!value.empty()) {
                list.items.push_back({{fmt::format("{}: {}", name, value)}});
            }
        }
        if (!list.items.empty()) {
            add_heading("How this report was made");
            list.items.push_back({{fmt::format("Jobs: {}", made.jobs)}});
            document_.emplace_back(std::move(list));
        }
        add_verbatim("The command:", made.command);
    }

    const Report& report_;
    std::map<std::string_view, const CaseAttachments*> attachments_;
    Cases cases_;
    Cases appendix_;
    Document document_;
};

} // namespace

Document full_report(const Report& report, const std::vector<CaseAttachments>& attachments) {
    return ReportPage(report, attachments).document();
}

} // namespace phasecheck::reports
