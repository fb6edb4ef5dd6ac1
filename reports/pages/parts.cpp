#include "pages/parts.hpp"

#include "wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace phasecheck::reports {
namespace {

/// Of a longer table the page shows the start; its CSV file has it all.
constexpr std::size_t most_rows = 200;

void add_labelled(Document& document, const std::string& label, const std::string& text) {
    if (!text.empty()) {
        document.emplace_back(Paragraph{{{label, Tone::strong}, {" " + text}}});
    }
}

/// What the table of checks has no room for.
std::string remarks_on(const Check& check) {
    std::vector<std::string> sentences;
    const auto add = [&](std::string_view opening, const std::string& text) {
        if (!text.empty()) {
            sentences.push_back(
                fmt::format("{}{}{}", opening, text, text.ends_with('.') ? "" : "."));
        }
    };
    add("", check.note);
    const double obvious_scale = check.reference == 0 ? 1 : std::abs(check.reference);
    if (std::isfinite(check.scale) && std::abs(check.scale) != obvious_scale) {
        add("Percentages are of ", show_number(check.scale, 4));
    }
    add("Tolerance: ", check.reason);
    return fmt::format("{}", fmt::join(sentences, " "));
}

void add_checks(Document& document, const std::vector<Check>& checks) {
    if (checks.empty()) {
        return;
    }
    Grid grid = {{{"Check"},
                  {"Verdict"},
                  {"Measured", true},
                  {"Exact", true},
                  {"Error", true},
                  {"Uncertainty", true},
                  {"Tolerance", true}}};
    Bullets remarks;
    for (const Check& check : checks) {
        grid.rows.push_back({{check.name},
                             verdict_span(check.verdict),
                             {show_number(check.measured)},
                             {show_number(check.reference)},
                             {show_signed_percent(check.relative_error)},
                             {show_percent(check.uncertainty)},
                             {show_percent(check.tolerance)}});
        if (const std::string text = remarks_on(check); !text.empty()) {
            remarks.items.push_back({{check.name + " — "}, {text, Tone::quiet}});
        }
    }
    document.emplace_back(std::move(grid));
    document.emplace_back(std::move(remarks));
}

Grid grid_of(const Table& table, const std::string& csv_path) {
    Grid grid = {{}, {}, table.title.empty() ? table.name : table.title, csv_path};
    for (const std::string& title : table.columns) {
        grid.columns.push_back({title});
    }
    if (table.rows.size() > most_rows) {
        grid.caption += fmt::format(" (the first {} of {} rows)", most_rows, table.rows.size());
    }
    for (std::size_t r = 0; r < std::min(table.rows.size(), most_rows); ++r) {
        const std::vector<Value>& values = table.rows[r];
        std::vector<Span>& row = grid.rows.emplace_back(grid.columns.size());
        for (std::size_t c = 0; c < std::min(values.size(), row.size()); ++c) {
            row[c].text = show_value(values[c]);
            grid.columns[c].numeric |= std::holds_alternative<double>(values[c]);
        }
    }
    return grid;
}

void add_values(Document& document, const NamedValues& values) {
    if (values.empty()) {
        return;
    }
    // A long list runs down two pairs of columns.
    const std::size_t pairs = values.size() > 5 ? 2 : 1;
    const std::size_t rows = (values.size() + pairs - 1) / pairs;
    Grid grid;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        grid.columns.insert(grid.columns.end(), {{"Shown, not judged"}, {"Value"}});
    }
    grid.rows.assign(rows, std::vector<Span>(grid.columns.size()));
    std::size_t place = 0;
    for (const auto& [name, value] : values) {
        grid.rows[place % rows][2 * (place / rows)].text = name;
        grid.rows[place % rows][2 * (place / rows) + 1].text = show_value(value);
        ++place;
    }
    document.emplace_back(std::move(grid));
}

std::string show_cost(const Cost& cost) {
    if (!cost.site_updates) {
        return cost.seconds > 0 ? show_number(cost.seconds, 3) + " s" : "";
    }
    return fmt::format("{} s, {:.3g} site updates", show_number(cost.seconds, 3),
                       *cost.site_updates);
}

} // namespace

Span verdict_span(Verdict verdict) {
    const Tone tone = verdict == Verdict::pass           ? Tone::good
                      : verdict == Verdict::skipped      ? Tone::quiet
                      : verdict == Verdict::inconclusive ? Tone::doubtful
                                                         : Tone::bad;
    return {to_string(verdict), tone};
}

Span verdict_span(const CaseResult& result) {
    return is_known_failure(result) ? Span{"known failure", Tone::doubtful}
                                    : verdict_span(result.verdict);
}

void add_verdict(Document& document, const Report& report, int heading_level) {
    Span verdict = verdict_span(verdict_of(report));
    std::ranges::transform(verdict.text, verdict.text.begin(),
                           [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
    document.emplace_back(Heading{heading_level, {{"phasecheck: "}, verdict}});
    std::string counts = tally(report);
    if (report.comparison) {
        counts += fmt::format(" Against the baseline: {}.", count_changes(*report.comparison));
    }
    document.emplace_back(Paragraph{{{counts}}});
}

void add_case(Document& document, const CaseResult& result, const CaseAttachments& attachments) {
    if (!result.message.empty()) {
        document.emplace_back(Paragraph{{{result.message}}});
    }
    add_labelled(document, "Known failure:", result.known_failure);
    add_labelled(document, "Parameters:", show_values(result.parameters));
    add_checks(document, result.checks);
    document.emplace_back(Gallery{&attachments.figures});
    for (std::size_t i = 0; i < result.tables.size(); ++i) {
        if (!result.tables[i].columns.empty()) {
            document.emplace_back(grid_of(result.tables[i], attachments.tables.at(i).path));
        }
    }
    add_values(document, result.values);
    add_labelled(document, "Solver settings:", show_values(result.solver_settings));
    add_labelled(document, "Cost:", show_cost(result.cost));
    // A problem's log and command open the report.
    if (!is_problem(result) && !result.rerun.empty()) {
        document.emplace_back(Verbatim{result.rerun});
    }
}

} // namespace phasecheck::reports
