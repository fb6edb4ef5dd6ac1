#include "phasecheck/formats/number.hpp"

#include "phasecheck/formats/text.hpp"
#include "text/names.hpp"
#include "text/plain_number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

namespace phasecheck::readers {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t longest_number = 400; // 1e308 in a fixed format

std::optional<double> parse_non_finite(std::string_view text) {
    const std::string word = lower(text);
    const auto is_any = [&](std::initializer_list<std::string_view> words) {
        return std::ranges::find(words, word) != words.end();
    };
    if (is_any({"inf", "infinity", "∞"}) || word.starts_with("1.#inf")) {
        return infinity;
    }
    if (is_any({"nan", "nanq", "nans", "qnan", "snan", "#num!", "#div/0!"}) ||
        (word.starts_with("nan(") && word.ends_with(')')) || word.starts_with("1.#")) {
        return std::numeric_limits<double>::quiet_NaN();
    }
    return std::nullopt;
}

/// Removes the digits and the decimal mark that open `text`. False if there are no digits.
bool take_mantissa(std::string_view& text, Number& number) {
    std::size_t length = 0;
    for (; length < text.size(); ++length) {
        const char c = text[length];
        if (is_digit(c)) {
            number.digits += number.digits > 0 || c != '0' ? 1 : 0;
            number.decimals += number.decimals >= 0 ? 1 : 0;
        } else if ((c == '.' || c == ',') && number.decimals < 0) {
            number.decimals = 0;
            number.decimal_comma = c == ',';
        } else {
            break;
        }
    }
    number.padded = number.decimals > 1 && text[length - 1] == '0';
    text.remove_prefix(length);
    return length > (number.decimals >= 0 ? 1 : 0);
}

std::optional<int> parse_exponent(std::string_view text, Number& number) {
    const char letter = lower(text[0]);
    if (letter == 'e' || letter == 'd' || letter == 'q') {
        text.remove_prefix(1);
    } else if (number.decimals < 0 || text.size() != 4 || (letter != '-' && letter != '+')) {
        return std::nullopt; // Fortran drops the letter only to make room for a third digit
    }
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    if (text.empty() || !std::ranges::all_of(text, is_digit)) {
        return std::nullopt;
    }
    int exponent = 0;
    for (const char c : text) {
        exponent = std::min(10 * exponent + (c - '0'), 99999);
    }
    number.exponent_digits = static_cast<int>(text.size());
    return negative ? -exponent : exponent;
}

/// The slow way, for what `from_chars` cannot take as it stands.
double convert(std::string_view mantissa, int exponent, const Number& number) {
    std::array<char, longest_number + 16> plain; // NOLINT: filled before it is read
    char* end = std::replace_copy(mantissa.begin(), mantissa.end(), plain.data(), ',', '.');
    *end++ = 'e';
    end = std::to_chars(end, plain.data() + plain.size(), exponent).ptr;
    double value = 0;
    if (std::from_chars(plain.data(), end, value).ec == std::errc::result_out_of_range) {
        return number.last_place + number.digits > 0 ? infinity : 0;
    }
    return value;
}

std::optional<Number> parse_unsigned(std::string_view text) {
    Number number;
    std::string_view rest = text;
    if (text.size() > longest_number || !take_mantissa(rest, number)) {
        return std::nullopt;
    }
    const std::optional<int> exponent = rest.empty() ? 0 : parse_exponent(rest, number);
    if (!exponent) {
        return std::nullopt;
    }
    number.last_place = *exponent - std::max(number.decimals, 0);
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number.value);
    if (error != std::errc() || end != text.data() + text.size()) {
        number.value = convert(text.substr(0, text.size() - rest.size()), *exponent, number);
    }
    return number;
}

/// What follows the `t` of `t0 = 5`, unlike that of `t100`.
bool is_rest_of_a_name(std::string_view text) {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    return digits > 0 && trim(text.substr(digits)).starts_with('=');
}

/// Past the unit in `time (s) = 5`, or the star in `t* = 5`.
std::string_view after_unit(std::string_view text) {
    const std::string_view rest = trim(text);
    const std::size_t end = rest.starts_with('*')   ? 0
                            : rest.starts_with('(') ? rest.find(')')
                            : rest.starts_with('[') ? rest.find(']')
                                                    : rest.npos;
    const bool assigns = end != rest.npos && trim(rest.substr(end + 1)).find_first_of("=:") == 0;
    return assigns ? rest.substr(end + 1) : text;
}

bool is_name_character(char c) {
    return is_letter(c) || c == '_';
}

} // namespace

const char* take_plain_number(const char* first, const char* end, Number& number) {
    constexpr std::ptrdiff_t longest_plain = 64;
    constexpr std::ptrdiff_t longest_exponent = 4;
    const char* const digits = first + (first != end && *first == '-' ? 1 : 0);
    if (digits == end || !is_digit(*digits)) {
        return nullptr;
    }
    const auto parsed = fast_float::from_chars(first, end, number.value);
    const char* const stop = parsed.ptr;
    if (parsed.ec != std::errc() || stop - first > longest_plain) {
        return nullptr;
    }
    const char* mark = digits;
    while (mark != stop && is_digit(*mark)) {
        ++mark;
    }
    const bool has_mark = mark != stop && *mark == '.';
    const auto* letter =
        has_mark ? static_cast<const char*>(std::memchr(mark, 'e', stop - mark)) : mark;
    letter =
        letter != nullptr ? letter : static_cast<const char*>(std::memchr(mark, 'E', stop - mark));
    const char* const mantissa_end = letter != nullptr ? letter : stop;
    int exponent = 0;
    number.exponent_digits = 0;
    if (mantissa_end != stop) {
        const char* digit = mantissa_end + (is_digit(mantissa_end[1]) ? 1 : 2);
        if (stop - digit > longest_exponent) {
            return nullptr;
        }
        number.exponent_digits = static_cast<int>(stop - digit);
        for (; digit != stop; ++digit) {
            exponent = 10 * exponent + (*digit - '0');
        }
        exponent = mantissa_end[1] == '-' ? -exponent : exponent;
    }
    const char* leading = digits;
    while (leading != mantissa_end && (*leading == '0' || *leading == '.')) {
        ++leading;
    }
    number.digits = static_cast<int>(mantissa_end - leading) - (has_mark && leading < mark ? 1 : 0);
    number.decimals = has_mark ? static_cast<int>(mantissa_end - mark) - 1 : -1;
    number.last_place = exponent - std::max(number.decimals, 0);
    number.decimal_comma = false;
    number.padded = number.decimals > 1 && mantissa_end[-1] == '0';
    return stop;
}

std::optional<Number> parse_number(std::string_view text) {
    if (Number plain; !text.empty() && take_plain_number(text.data(), text.data() + text.size(),
                                                         plain) == text.data() + text.size()) {
        return plain;
    }
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    std::optional<Number> number = parse_unsigned(text);
    if (!number) {
        const std::optional<double> value = parse_non_finite(text);
        if (!value) {
            return std::nullopt;
        }
        number = Number{.value = *value};
    }
    number->value = negative ? -number->value : number->value;
    return number;
}

std::string why_not_a_number(std::string_view text) {
    if (text.empty()) {
        return "a value is missing";
    }
    if (text.find("**") != std::string_view::npos) {
        return "'" + excerpt(text) +
               "' is a number that did not fit its Fortran format: the run blew up, or the format "
               "is too narrow";
    }
    return "'" + excerpt(text) + "' is not a number";
}

std::optional<Number> time_in_note(std::string_view note) {
    std::optional<Number> step;
    while (!note.empty()) {
        const auto length = std::ranges::find_if_not(note, is_name_character) - note.begin();
        const std::string_view word = note.substr(0, static_cast<std::size_t>(length));
        note.remove_prefix(std::max<std::size_t>(word.size(), 1));
        const bool is_time = word == "t" || same_name(word, "time"); // T is a temperature
        if (word.empty() || (!is_time && !names_a_step(word))) {
            continue;
        }
        std::string_view value = note.substr(0, longest_number);
        if (is_rest_of_a_name(value)) {
            continue;
        }
        value = after_unit(value);
        value.remove_prefix(std::min(value.find_first_not_of(" \t=:"), value.size()));
        value = value.substr(0, value.find_first_of(" \t;\")"));
        value = value.substr(0, value.find_last_not_of(",:") + 1);
        const std::optional<Number> number = parse_number(value);
        if (number && std::isfinite(number->value)) {
            if (is_time) {
                return number;
            }
            step = step ? step : number;
        }
    }
    return step;
}

} // namespace phasecheck::readers
