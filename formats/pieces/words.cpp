#include "pieces/words.hpp"

#include "phasecheck/formats/text.hpp"
#include "text/names.hpp"

#include <fmt/format.h>

namespace phasecheck::readers {

std::string_view Words::next_on_line() {
    if (!free_form_) {
        return take_word(rest_);
    }
    const auto parts = [](char c) { return is_blank(c) || c == ','; };
    while (!rest_.empty() && parts(rest_.front())) {
        rest_.remove_prefix(1);
    }
    if (rest_.starts_with('#')) {
        skip_line();
    }
    std::size_t end = 0;
    while (end < rest_.size() && !parts(rest_[end])) {
        ++end;
    }
    const std::string_view word = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return word;
}

std::string_view Words::next() {
    std::string_view word = next_on_line();
    while (word.empty()) {
        const auto line = input_.next_line();
        if (!line) {
            break;
        }
        rest_ = *line;
        word = next_on_line();
    }
    return word;
}

void Words::read_value(Array& array, bool keep) {
    if (repeats_ == 0) {
        std::string_view word = next();
        if (word.empty()) {
            input_.reject(
                fmt::format("the file is truncated: it ends inside '{}'", excerpt(array.name)));
        }
        repeats_ = 1;
        if (const std::size_t star = free_form_ ? word.find('*') : word.npos;
            star != word.npos && column_number(word.substr(0, star)) > 0 &&
            parse_number(word.substr(star + 1))) {
            repeats_ = column_number(word.substr(0, star));
            word.remove_prefix(star + 1);
        }
        const std::optional<Number> number = parse_number(word);
        if (!number) {
            input_.reject(fmt::format("in '{}', {}", excerpt(array.name), why_not_a_number(word)));
        }
        if (rest_.empty() && !input_.line_was_ended() && array.precision.shows_cut_short(*number)) {
            input_.reject(why_cut_short(word));
        }
        repeated_ = *number;
    }
    --repeats_;
    array.precision.add(repeated_);
    if (keep) {
        array.values.push_back(repeated_.value);
    }
}

std::string why_cut_short(std::string_view word) {
    return fmt::format("the file is truncated: it ends in the middle of the number '{}'. If that "
                       "is whole, end the line",
                       excerpt(word));
}

} // namespace phasecheck::readers
