#pragma once

// A page before it has a format. All of its text is plain; only the formats escape it.

#include "attachments.hpp"

#include <string>
#include <variant>
#include <vector>

namespace phasecheck::reports {

enum class Tone { plain, strong, good, bad, doubtful, quiet };

struct Span {
    std::string text;
    Tone tone = Tone::plain;
    std::string anchor = {}; ///< of a heading to link to
};

using Line = std::vector<Span>;

struct Heading {
    int level = 1;
    Line line;
    std::string anchor = {};
};

struct Paragraph {
    Line line;
};

struct Bullets {
    std::vector<Line> items = {};
};

struct Column {
    std::string title;
    bool numeric = false;
};

struct Grid {
    std::vector<Column> columns;
    std::vector<std::vector<Span>> rows = {}; ///< each with one cell for every column
    std::string caption = {};
    std::string csv_path = {};
};

/// A command or a log.
struct Verbatim {
    std::string text;
};

struct Gallery {
    const std::vector<Figure>* figures = nullptr;
};

/// Starts a part that a reader can open and close, where the format allows it.
struct FoldStart {
    Heading heading;
    bool open = false;
};

struct FoldEnd {};

using Block =
    std::variant<Heading, Paragraph, Bullets, Grid, Verbatim, Gallery, FoldStart, FoldEnd>;
using Document = std::vector<Block>;

std::string to_markdown(const Document& document);

/// A whole page that needs no other file, and runs no script.
std::string to_html(const Document& document, const std::string& title);

} // namespace phasecheck::reports
