#include "phasecheck/formats/text.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace phasecheck::readers {
namespace {

/// The length of the UTF-8 sequence that opens `text`, or 0 if it is not a valid one.
std::size_t sequence_length(std::string_view text) {
    const auto first = static_cast<unsigned char>(text[0]);
    if (first < 0x80) {
        return 1;
    }
    const std::size_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC2 || first > 0xF4 || text.size() < length) {
        return 0;
    }
    char32_t code = first & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xC0U) != 0x80) {
            return 0;
        }
        code = code << 6U | (next & 0x3FU);
    }
    constexpr std::array<char32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least.at(length) || code > 0x10FFFF || surrogate ? 0 : length;
}

} // namespace

std::string lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        c = lower(c);
    }
    return result;
}

bool same_name(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, [](char x, char y) { return lower(x) == lower(y); });
}

std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::string_view take_word(std::string_view& text) {
    std::size_t begin = 0;
    while (begin < text.size() && is_blank(text[begin])) {
        ++begin;
    }
    std::size_t end = begin;
    while (end < text.size() && !is_blank(text[end])) {
        ++end;
    }
    const std::string_view word = text.substr(begin, end - begin);
    text.remove_prefix(end);
    return word;
}

std::string plain_punctuation(std::string_view text) {
    using Swap = std::pair<std::string_view, std::string_view>;
    constexpr std::array<Swap, 10> swaps = {{{"\u00A0", " "},
                                             {"\u2009", " "},
                                             {"\u202F", " "},
                                             {"\u3000", " "},
                                             {"\u2212", "-"},
                                             {"\u2013", "-"},
                                             {"\u200B", ""},
                                             {"\u200E", ""},
                                             {"\u2060", ""},
                                             {"\uFEFF", ""}}};
    std::string result;
    while (!text.empty()) {
        const auto* swap = std::ranges::find_if(
            swaps, [&](const Swap& entry) { return text.starts_with(entry.first); });
        result += swap == swaps.end() ? text.substr(0, 1) : swap->second;
        text.remove_prefix(swap == swaps.end() ? 1 : swap->first.size());
    }
    return result;
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
    for (unsigned i = following; i-- > 0;) {
        text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
    }
}

std::string valid_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = sequence_length(text);
        if (length == 0) {
            append_utf8(result, static_cast<unsigned char>(text[0]));
        }
        result += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string result = valid_utf8(text.substr(0, longest));
    std::ranges::replace_if(
        result, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
    return text.size() > longest ? result + "..." : result;
}

} // namespace phasecheck::readers
