#pragma once

// Users' text, made inert for each format that it goes into.

#include <string>
#include <string_view>

namespace phasecheck::reports {

/// Each byte that is no part of a UTF-8 character becomes U+FFFD.
std::string valid_utf8(std::string_view text);

/// Valid UTF-8 without terminal colour codes. Control characters other than newline and tab, and
/// those that reverse the direction of text, become visible signs.
std::string printable(std::string_view text);

/// As `printable`, with spaces for newlines and tabs.
std::string one_line(std::string_view text);

/// The number of characters in valid UTF-8.
std::size_t character_count(std::string_view text);

/// One line of at most this many characters, the last of which is "…" if it was cut.
std::string shortened(std::string_view text, std::size_t characters);

/// "1 case", "2 cases".
std::string counted(std::size_t count, std::string_view noun);

/// With its quotes.
std::string json_string(std::string_view text);

/// For the content of an element of HTML, SVG or XML.
std::string escape_xml(std::string_view text);

/// For a line or a table cell of Markdown.
std::string escape_markdown(std::string_view text);

/// One field of CSV, which no spreadsheet takes for a formula.
std::string csv_field(std::string_view text);

} // namespace phasecheck::reports
