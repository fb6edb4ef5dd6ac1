#pragma once

#include <string>
#include <string_view>

namespace phasecheck {

/// The text with control characters and bytes that are not UTF-8 spelt out as `\xNN`, so that a
/// user's names and logs cannot drive a terminal. Line feeds and tabs stay.
std::string printable(std::string_view text);

/// Printable text with spaces for its line feeds and tabs, so that it cannot pose as other lines.
std::string single_line(std::string_view text);

/// Points any closed standard stream to /dev/null, or else the next file opened would take its
/// place.
void reserve_standard_streams();

/// Whether standard output could not be written. A reader that has had enough, as `head`, is no
/// loss.
bool output_was_lost();

/// Writes printable text and a line feed to standard output.
void print_line(std::string_view text = {});

/// The same, to standard error.
void print_notice(std::string_view text);

} // namespace phasecheck
