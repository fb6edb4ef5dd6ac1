#include "command_line/arguments.hpp"

#include "command_line/terminal.hpp"
#include "phasecheck/base/bounds.hpp"
#include "phasecheck/base/names.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace phasecheck {
namespace {

template <class Number> std::optional<Number> read_whole(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    if (first == std::string_view::npos) {
        return std::nullopt;
    }
    text = text.substr(first, text.find_last_not_of(' ') + 1 - first);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    Number value = 0;
    const char* const end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

} // namespace

double parse_number(std::string_view name, std::string_view text) {
    const auto value = read_whole<double>(text);
    if (!value || !std::isfinite(*value)) {
        const bool comma = text.find(',') != std::string_view::npos;
        throw InputError(fmt::format("{} must be a finite number, not '{}'{}", name, text,
                                     comma ? "; write decimals with a point" : ""));
    }
    return *value;
}

int parse_integer(std::string_view name, std::string_view text, int lowest, int highest) {
    const auto value = read_whole<int>(text);
    if (!value || *value < lowest || *value > highest) {
        throw InputError(fmt::format("{} must be a whole number from {} to {}, not '{}'", name,
                                     lowest, highest, text));
    }
    return *value;
}

std::vector<std::string> split_at(std::string_view text, char separator) {
    std::vector<std::string> pieces(1);
    for (const char letter : text) {
        if (letter == separator) {
            pieces.emplace_back();
        } else {
            pieces.back() += letter;
        }
    }
    return pieces;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
    const auto found = options.find(name);
    return found == options.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
    const auto values = texts(name);
    return values.empty() ? std::nullopt : std::optional(values.back());
}

std::optional<double> Arguments::number(const std::string& name) const {
    const auto value = text(name);
    return value ? std::optional(parse_number(name, *value)) : std::nullopt;
}

std::optional<double> Arguments::number_above(const std::string& name, double bound) const {
    const auto value = number(name);
    return value ? std::optional(require_above(name, *value, bound)) : std::nullopt;
}

std::optional<double> Arguments::tolerance() const {
    const std::string name = "--tolerance";
    const auto given = text(name);
    if (!given) {
        return std::nullopt;
    }
    const bool percent = given->ends_with('%');
    const double value = parse_number(name, given->substr(0, given->size() - (percent ? 1 : 0)));
    const double fraction = require_above(name, value, 0) / (percent ? 100 : 1);
    // Reports show tolerances in percent, so a bare number this large may have been meant as one.
    if (!percent && fraction >= 0.25) {
        print_notice(
            fmt::format("warning: {0} {1} allows an error of {2}%; write {1}% if that was meant",
                        name, value, 100 * value));
    }
    return fraction;
}

std::optional<double> Arguments::number_at_least(const std::string& name, double bound) const {
    const auto value = number(name);
    return value ? std::optional(require_at_least(name, *value, bound)) : std::nullopt;
}

std::optional<int> Arguments::integer(const std::string& name, int lowest, int highest) const {
    const auto value = text(name);
    return value ? std::optional(parse_integer(name, *value, lowest, highest)) : std::nullopt;
}

std::map<std::string, std::string> Arguments::named_texts(const std::string& name) const {
    std::map<std::string, std::string> pairs;
    for (const std::string& pair : texts(name)) {
        const std::size_t equals = pair.find('=');
        if (equals == 0 || equals == std::string::npos) {
            throw InputError(fmt::format("{} takes NAME=VALUE, not '{}'", name, pair));
        }
        const std::string key = pair.substr(0, equals);
        if (!pairs.emplace(key, pair.substr(equals + 1)).second) {
            throw InputError(fmt::format("{} gives '{}' twice", name, key));
        }
    }
    return pairs;
}

std::map<std::string, double> Arguments::named_numbers(const std::string& name) const {
    std::map<std::string, double> numbers;
    for (const auto& [key, value] : named_texts(name)) {
        numbers[key] = parse_number(fmt::format("{} {}", name, key), value);
    }
    return numbers;
}

std::optional<std::size_t> Arguments::choice(const std::string& name,
                                             const std::vector<std::string>& choices) const {
    return parsed(name,
                  [&](const std::string& value) { return index_of_name("value", value, choices); });
}

void Arguments::refuse_together(const std::string& name,
                                const std::vector<std::string>& others) const {
    if (has(name)) {
        refuse(others, "cannot be combined with " + name);
    }
}

void Arguments::refuse(const std::vector<std::string>& names, const std::string& why) const {
    for (const std::string& name : names) {
        if (has(name)) {
            throw InputError(fmt::format("{} {}", name, why));
        }
    }
}

std::vector<std::string> Arguments::words_for(const OptionGroup& group) const {
    std::vector<std::string> words;
    for (const Option& option : group.options) {
        if (option.value.empty() && has(option.name)) {
            words.push_back(option.name);
        }
        for (const std::string& value : texts(option.name)) {
            words.insert(words.end(), {option.name, value});
        }
    }
    return words;
}

} // namespace phasecheck
