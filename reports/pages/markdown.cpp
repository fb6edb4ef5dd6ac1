#include "pages/document.hpp"
#include "text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::reports {
namespace {

std::string markdown(const Span& span) {
    std::string text = escape_markdown(span.text);
    if (!span.anchor.empty()) {
        return fmt::format("[{}](#{})", text, span.anchor);
    }
    const bool stands_out =
        span.tone == Tone::strong || span.tone == Tone::bad || span.tone == Tone::doubtful;
    return stands_out ? fmt::format("**{}**", text) : text;
}

std::string markdown(const Line& line) {
    std::string text;
    for (Span span : line) {
        if (text.empty()) {
            // Indented, it would be code, or would hide a list's dash from the escaping.
            span.text = one_line(span.text);
            span.text.erase(0, span.text.find_first_not_of(' '));
        }
        text += markdown(span);
    }
    return text;
}

std::string markdown(const Heading& heading) {
    const std::string anchor =
        heading.anchor.empty() ? "" : fmt::format("<a id=\"{}\"></a>\n\n", heading.anchor);
    return fmt::format("{}{} {}\n\n", anchor, std::string(heading.level, '#'),
                       markdown(heading.line));
}

std::string markdown(const Paragraph& paragraph) {
    return markdown(paragraph.line) + "\n\n";
}

std::string markdown(const Bullets& bullets) {
    std::string text;
    for (const Line& item : bullets.items) {
        text += "- " + markdown(item) + '\n';
    }
    return text.empty() ? text : text + '\n';
}

std::string markdown(const Grid& grid) {
    std::string text;
    if (!grid.caption.empty()) {
        text =
            fmt::format("Table: {} ([CSV]({}))\n\n", escape_markdown(grid.caption), grid.csv_path);
    }
    std::string rule;
    for (const Column& column : grid.columns) {
        text += fmt::format("| {} ", escape_markdown(column.title));
        rule += column.numeric ? "|--:" : "|---";
    }
    text += "|\n" + rule + "|\n";
    for (const std::vector<Span>& row : grid.rows) {
        for (const Span& cell : row) {
            text += fmt::format("| {} ", markdown(cell));
        }
        text += "|\n";
    }
    return text + '\n';
}

std::string markdown(const Verbatim& verbatim) {
    const std::string text = printable(verbatim.text);
    // The fence must be longer than any run of backticks within.
    std::size_t longest = 2;
    std::size_t run = 0;
    for (const char c : text) {
        run = c == '`' ? run + 1 : 0;
        longest = std::max(longest, run);
    }
    return fmt::format("{0}text\n{1}{2}{0}\n\n", std::string(longest + 1, '`'), text,
                       text.ends_with('\n') ? "" : "\n");
}

std::string markdown(const Gallery& gallery) {
    std::string text;
    for (const Figure& figure : *gallery.figures) {
        text += fmt::format("![{}]({})\n\n[The numbers behind this plot]({})\n\n",
                            escape_markdown(figure.title), figure.svg.path, figure.csv.path);
    }
    return text;
}

std::string markdown(const FoldStart& fold) {
    return markdown(fold.heading);
}

std::string markdown(const FoldEnd& /*end*/) {
    return "";
}

} // namespace

std::string to_markdown(const Document& document) {
    std::string text;
    for (const Block& block : document) {
        text += std::visit([](const auto& held) { return markdown(held); }, block);
    }
    if (text.ends_with("\n\n")) {
        text.pop_back();
    }
    return text;
}

} // namespace phasecheck::reports
