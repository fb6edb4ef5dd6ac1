#pragma once

#include <string>
#include <string_view>

namespace phasecheck {

/// The text with control characters and bytes that are not UTF-8 spelt out as `\xNN`, so that a
/// user's names and logs cannot drive a terminal. Line feeds and tabs stay.
std::string printable(std::string_view text);

/// Printable text with spaces for its line feeds and tabs, so that it cannot pose as other lines.
std::string single_line(std::string_view text);

/// Writes printable text and a line feed to standard output.
void print_line(std::string_view text = {});

/// The same, to standard error.
void print_notice(std::string_view text);

} // namespace phasecheck
