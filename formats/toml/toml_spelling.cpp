#include "toml/toml_spelling.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/number.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

std::string strict_word(std::string_view word) {
    const std::string small = lower(word);
    if (small == "true" || small == ".true.") {
        return "true";
    }
    if (small == "false" || small == ".false.") {
        return "false";
    }
    const std::optional<Number> number = parse_number(word);
    if (!number) {
        return std::string(word);
    }
    if (number->digits > 0 && number->digits <= 18 && number->decimals < 0 &&
        number->exponent_digits == 0) { // an integer keeps all of its digits, less leading zeros
        return fmt::format("{}{}", number->value < 0 ? "-" : "",
                           word.substr(word.size() - static_cast<std::size_t>(number->digits)));
    }
    return fmt::format("{:.17e}", number->value);
}

class Speller {
public:
    Speller(std::string_view text, const std::string& source) : rest_(text), source_(source) {}

    StrictToml run() {
        while (!rest_.empty()) {
            step();
        }
        return std::move(result_);
    }

private:
    [[noreturn]] void reject(const std::string& message) const {
        throw InputError(fmt::format("{}:{}: {}", source_, line_, message));
    }

    std::string_view take(std::size_t length) {
        const std::string_view part = rest_.substr(0, length);
        rest_.remove_prefix(part.size());
        return part;
    }

    void copy(std::string_view part) {
        if (valid_utf8(part) != part) {
            reject("this text is in an old code page; save the file as UTF-8");
        }
        result_.text += part;
        line_ += static_cast<std::size_t>(std::ranges::count(part, '\n'));
    }

    bool at_curly_quote(std::size_t offset = 0) const {
        const std::string_view mark = rest_.substr(offset, 3);
        return mark == "“" || mark == "”" || mark == "„" || mark == "‘" || mark == "’";
    }

    void step() {
        const char c = rest_[0];
        if (c == '#') {
            take(rest_.find('\n')); // so that the encoding of a comment does not matter
        } else if (c == '"' || c == '\'') {
            string();
        } else if (at_curly_quote()) {
            curly_string();
        } else if (is_blank(c) || std::string_view("[]{}=,").find(c) != std::string_view::npos) {
            punctuation(c);
        } else {
            word();
        }
    }

    void string() {
        const std::string triple(3, rest_[0]);
        const std::string_view quote = rest_.substr(0, rest_.starts_with(triple) ? 3 : 1);
        std::size_t end = quote.size();
        while (end < rest_.size() && !rest_.substr(end).starts_with(quote) &&
               (quote.size() == 3 || rest_[end] != '\n')) {
            end += quote[0] == '"' && rest_[end] == '\\' ? 2 : 1;
        }
        end += quote.size();
        while (quote.size() == 3 && end < rest_.size() && rest_[end] == quote[0]) {
            ++end;
        }
        copy(take(end));
    }

    void curly_string() {
        take(3);
        std::size_t end = 0;
        while (end < rest_.size() && rest_[end] != '\n' && !at_curly_quote(end)) {
            ++end;
        }
        if (!at_curly_quote(end) || rest_.substr(0, end).find('"') != std::string_view::npos) {
            reject("write straight quotes (\"), not curly ones");
        }
        copy(fmt::format("\"{}\"", take(end)));
        take(3);
    }

    void punctuation(char c) {
        if (c == '=') {
            in_value_ = true;
            dots_ = 0;
        } else if (c == '{' || (c == '[' && in_value_)) {
            open_ += c;
            in_value_ = c == '[';
            require_depth(open_.size());
        } else if ((c == '}' || c == ']') && !open_.empty()) {
            open_.pop_back();
            in_value_ = true;
        } else if (c == ',' && open_.ends_with('{')) {
            in_value_ = false;
        } else if (c == '\n' && open_.empty()) {
            in_value_ = false;
            dots_ = 0;
        }
        copy(take(1));
    }

    void require_depth(std::size_t depth) const {
        if (depth > limits::nesting) {
            reject(fmt::format("nested more deeply than the limit of {}", limits::nesting));
        }
    }

    void word() {
        const bool lone_value = in_value_ && open_.empty();
        const std::string_view stops = lone_value ? " \t\r\n#\"'[]{}=" : " \t\r\n#\"'[]{}=,";
        std::size_t end = 1;
        while (end < rest_.size() && stops.find(rest_[end]) == std::string_view::npos &&
               !at_curly_quote(end)) {
            ++end;
        }
        const std::string plain = plain_punctuation(take(end));
        const std::string_view word = trim(plain);
        if (!in_value_) {
            dots_ += static_cast<std::size_t>(std::ranges::count(word, '.'));
            require_depth(dots_);
            copy(plain);
            return;
        }
        if (word.find(',') != std::string_view::npos) {
            decimal_comma(word);
        }
        copy(strict_word(word));
    }

    void decimal_comma(std::string_view word) {
        const std::optional<Number> number = parse_number(word);
        if (!number || may_group_thousands(*number) || word.ends_with(',')) {
            reject(fmt::format("the comma in '{}' is ambiguous; write a number as 1.234 or 1234, "
                               "and a list as [1, 234]",
                               excerpt(word)));
        }
        result_.decimal_commas.insert(line_);
    }

    std::string_view rest_;
    const std::string& source_;
    StrictToml result_;
    std::string open_; ///< the brackets and braces of the values that are open
    std::size_t line_ = 1;
    std::size_t dots_ = 0;
    bool in_value_ = false;
};

} // namespace

StrictToml to_strict_toml(std::string_view text, const std::string& source_name) {
    return Speller(text, source_name).run();
}

} // namespace phasecheck::readers
