#pragma once

#include <string>
#include <string_view>

namespace phasecheck::readers {

inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

inline bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

inline char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

inline bool is_letter(char c) {
    return lower(c) >= 'a' && lower(c) <= 'z';
}

std::string lower(std::string_view text);

/// Equal in any letter case.
bool same_name(std::string_view a, std::string_view b);

std::string_view trim(std::string_view text);

/// Removes the first blank-separated word from `text` and returns it; empty at the end.
std::string_view take_word(std::string_view& text);

/// Replaces what word processors put for a space or a minus sign, and drops invisible marks.
std::string plain_punctuation(std::string_view text);

/// Valid UTF-8. A byte that is not is taken for Latin-1.
std::string valid_utf8(std::string_view text);

/// A user's text made fit for a message: short, on one line, and without control characters.
std::string excerpt(std::string_view text);

} // namespace phasecheck::readers
