#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace phasecheck::readers {

struct Utf8Character {
    char32_t code = 0;
    std::string_view bytes;
};

/// The character that opens `text`. Nothing if it is cut short, is longer than it need be, is a
/// surrogate, or lies beyond U+10FFFF.
std::optional<Utf8Character> first_character(std::string_view text);

void append_utf8(std::string& text, char32_t code);

} // namespace phasecheck::readers
