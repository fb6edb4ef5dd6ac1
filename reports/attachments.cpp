#include "attachments.hpp"

#include "csv.hpp"
#include "plots/svg.hpp"
#include "text.hpp"
#include "wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace phasecheck::reports {
namespace {

/// Lower case only, because some file systems do not tell the cases apart.
constexpr std::string_view name_characters = "abcdefghijklmnopqrstuvwxyz0123456789.-";

std::string slug(std::string_view text, std::size_t longest, std::string_view fallback) {
    std::string name;
    for (const char given : text) {
        const char c = given >= 'A' && given <= 'Z' ? static_cast<char>(given - 'A' + 'a') : given;
        const bool after_word = !name.empty() && name.back() != '-' && name.back() != '.';
        const bool is_kept = name_characters.find(c) != std::string_view::npos;
        if (is_kept && c != '.' && c != '-') {
            name += c;
        } else if (after_word) {
            name += is_kept ? c : '-';
        }
    }
    name.resize(std::min(name.size(), longest));
    name.erase(name.find_last_not_of(".-") + 1);
    return name.empty() ? std::string(fallback) : name;
}

class UniqueNames {
public:
    std::string claim(const std::string& wish) {
        std::string name = wish;
        while (!taken_.insert(name).second) {
            name = fmt::format("{}-{}", wish, ++repeats_[wish] + 1);
        }
        return name;
    }

private:
    std::set<std::string> taken_;
    std::map<std::string, int> repeats_;
};

/// For a case that brought no plot of its own. Checks differ in units and in tolerance, so each
/// is drawn as its distance from the exact value in tolerances.
std::optional<Plot> plot_of_checks(const CaseResult& result) {
    std::vector<Series> points;
    for (const Check& check : result.checks) {
        const double distance = check.relative_error / check.tolerance;
        if (std::isfinite(distance)) {
            points.push_back(
                {fmt::format("{}: {} against {}", shortened(check.name, 40),
                             show_number(check.measured, 6), show_number(check.reference, 6)),
                 {points.size() + 1.0},
                 {distance},
                 SeriesStyle::points});
        }
    }
    if (points.empty()) {
        return std::nullopt;
    }
    const double end = points.size() + 1.0;
    Plot plot = {"checks",
                 "Measured against exact",
                 "check",
                 "(measured − exact) / tolerance",
                 {{"exact", {0, end}, {0, 0}, SeriesStyle::line, 0},
                  {"tolerance",
                   {0, end, not_measured, 0, end},
                   {1, 1, not_measured, -1, -1},
                   SeriesStyle::dashed,
                   0}}};
    plot.series.insert(plot.series.end(), points.begin(), points.end());
    return plot;
}

} // namespace

std::vector<CaseAttachments> make_attachments(const Report& report) {
    UniqueNames case_names;
    UniqueNames paths;
    std::vector<CaseAttachments> all;
    all.reserve(report.cases.size());
    for (const CaseResult& result : report.cases) {
        const std::string name = case_names.claim(slug(result.id, 80, "case"));
        CaseAttachments attachments = {"case-" + name};
        const auto add_figure = [&](const Plot& plot) {
            const std::string stem =
                paths.claim(fmt::format("plots/{}-{}", name, slug(plot.name, 40, "plot")));
            attachments.figures.push_back({plot.title.empty() ? plot.name : plot.title,
                                           {stem + ".svg", to_svg(plot)},
                                           {stem + ".csv", to_csv(plot)}});
        };
        for (const Plot& plot : result.plots) {
            if (plot.featured || falls_short(result.verdict)) {
                add_figure(plot);
            }
        }
        if (result.plots.empty() && falls_short(result.verdict)) {
            if (const std::optional<Plot> plot = plot_of_checks(result)) {
                add_figure(*plot);
            }
        }
        for (const Table& table : result.tables) {
            const std::string stem =
                paths.claim(fmt::format("tables/{}-{}", name, slug(table.name, 40, "table")));
            attachments.tables.push_back({stem + ".csv", to_csv(table)});
        }
        all.push_back(std::move(attachments));
    }
    return all;
}

bool is_attachment_path(std::string_view path) {
    return (path.starts_with("plots/") || path.starts_with("tables/")) &&
           (path.ends_with(".svg") || path.ends_with(".csv")) &&
           path.find_first_not_of(name_characters, path.find('/') + 1) == std::string_view::npos;
}

} // namespace phasecheck::reports
