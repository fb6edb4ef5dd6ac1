#include "phasecheck/formats/text.hpp"

#include "phasecheck/formats/utf8.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace phasecheck::readers {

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

std::string valid_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        if (const std::optional<Utf8Character> next = first_character(text)) {
            result += next->bytes;
            text.remove_prefix(next->bytes.size());
        } else {
            append_utf8(result, static_cast<unsigned char>(text[0]));
            text.remove_prefix(1);
        }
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
