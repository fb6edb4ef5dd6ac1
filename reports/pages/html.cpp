#include "pages/document.hpp"
#include "text.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace phasecheck::reports {
namespace {

constexpr std::pair<std::string_view, std::string_view> style_sheets[] = {
#include "style.inc"
};

/// Classes of style.css, in the order of Tone.
constexpr std::array<std::string_view, 6> tone_classes = {"",    "strong",   "good",
                                                          "bad", "doubtful", "quiet"};

std::string html(const Span& span) {
    std::string text = escape_xml(span.text);
    if (!span.anchor.empty()) {
        return fmt::format("<a href=\"#{}\">{}</a>", span.anchor, text);
    }
    if (span.tone == Tone::plain) {
        return text;
    }
    return fmt::format("<span class=\"{}\">{}</span>",
                       tone_classes.at(static_cast<std::size_t>(span.tone)), text);
}

std::string html(const Line& line) {
    std::string text;
    for (const Span& span : line) {
        text += html(span);
    }
    return text;
}

std::string html(const Heading& heading) {
    return fmt::format("<h{0}>{1}</h{0}>\n", heading.level, html(heading.line));
}

std::string html(const Paragraph& paragraph) {
    return fmt::format("<p>{}</p>\n", html(paragraph.line));
}

std::string html(const Bullets& bullets) {
    std::string items;
    for (const Line& item : bullets.items) {
        items += fmt::format("<li>{}</li>\n", html(item));
    }
    return items.empty() ? items : fmt::format("<ul>\n{}</ul>\n", items);
}

std::string cell(std::string_view tag, const Column& column, const std::string& content) {
    return fmt::format("<{0}{1}>{2}</{0}>", tag, column.numeric ? " class=\"number\"" : "",
                       content);
}

std::string html(const Grid& grid) {
    std::string text = "<div class=\"table\"><table>\n";
    if (!grid.caption.empty()) {
        text += fmt::format("<caption>{}</caption>\n", escape_xml(grid.caption));
    }
    text += "<thead><tr>";
    for (const Column& column : grid.columns) {
        text += cell("th", column, escape_xml(column.title));
    }
    text += "</tr></thead>\n<tbody>\n";
    for (const std::vector<Span>& row : grid.rows) {
        text += "<tr>";
        for (std::size_t i = 0; i < row.size(); ++i) {
            text += cell("td", grid.columns.at(i), html(row[i]));
        }
        text += "</tr>\n";
    }
    return text + "</tbody></table></div>\n";
}

std::string html(const Verbatim& verbatim) {
    return fmt::format("<pre>{}</pre>\n", escape_xml(verbatim.text));
}

std::string html(const Gallery& gallery) {
    std::string figures;
    for (const Figure& figure : *gallery.figures) {
        figures += fmt::format("<figure>{}</figure>\n", figure.svg.content);
    }
    return figures.empty() ? figures : fmt::format("<div class=\"gallery\">\n{}</div>\n", figures);
}

std::string html(const FoldStart& fold) {
    // A browser opens a closed fold when a link leads to something inside it.
    const std::string& anchor = fold.heading.anchor;
    return fmt::format("<details{}><summary>{}</summary>\n{}", fold.open ? " open" : "",
                       html(fold.heading),
                       anchor.empty() ? "" : fmt::format("<div id=\"{}\"></div>\n", anchor));
}

std::string html(const FoldEnd& /*end*/) {
    return "</details>\n";
}

} // namespace

std::string to_html(const Document& document, const std::string& title) {
    std::string text = fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>
{}</style>
</head>
<body>
)",
                                   escape_xml(title), style_sheets[0].second);
    for (const Block& block : document) {
        text += std::visit([](const auto& held) { return html(held); }, block);
    }
    return text + "</body>\n</html>\n";
}

} // namespace phasecheck::reports
