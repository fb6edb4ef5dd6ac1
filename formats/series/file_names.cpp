#include "phasecheck/formats/file_names.hpp"

#include "format.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fnmatch.h>

namespace phasecheck::readers {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view digits = "0123456789";

void add_matches(const fs::path& folder, const fs::path& parent, const std::string& part, bool last,
                 std::vector<std::string>& matches) {
    std::error_code error;
    if (exists(folder / parent / part, error)) {
        matches.push_back(parent / part);
        return;
    }
    for (fs::directory_iterator entry(folder / parent / ".", error), end; !error && entry != end;
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        std::error_code unreadable; // a broken link is reported when it is opened
        if (fnmatch(part.c_str(), name.c_str(), FNM_PERIOD) == 0 &&
            entry->is_directory(unreadable) != last) {
            matches.push_back(parent / name);
            require_snapshot_limit(matches.size(), folder / parent / part);
        }
    }
}

/// The part of a name in which the pattern has its wildcards, widened to whole runs of digits.
/// So a dot that the pattern spells out, as in `run1.*.dat`, is never a decimal point.
std::string_view varying_part(std::string_view name, std::string_view pattern) {
    std::string_view before = pattern.substr(0, pattern.find_first_of("*?["));
    std::string_view after = pattern.substr(pattern.find_last_of("*?]") + 1);
    before = before.substr(0, before.find_last_not_of(digits) + 1);
    after.remove_prefix(std::min(after.find_first_not_of(digits), after.size()));
    name.remove_prefix(name.starts_with(before) ? before.size() : 0);
    name.remove_suffix(name.ends_with(after) ? after.size() : 0);
    return name;
}

struct NumberedName {
    std::string words;
    std::vector<Number> numbers;
};

NumberedName split_name(std::string_view name) {
    NumberedName split;
    const auto digits_end = [&](std::size_t from) {
        return std::min(name.find_first_not_of(digits, from), name.size());
    };
    while (!name.empty()) {
        std::size_t end = digits_end(0);
        if (end > 0 && end < name.size() && name[end] == '.' && digits_end(end + 1) > end + 1) {
            end = digits_end(end + 1);
        }
        if (end > 0 && end + 2 < name.size() && lower(name[end]) == 'e' &&
            (name[end + 1] == '+' || name[end + 1] == '-') && is_digit(name[end + 2])) {
            end = digits_end(end + 2);
        }
        const std::optional<Number> number = parse_number(name.substr(0, end));
        if (number) {
            split.numbers.push_back(*number);
        }
        split.words += number ? '0' : name[0];
        name.remove_prefix(std::max<std::size_t>(end, 1));
    }
    return split;
}

} // namespace

std::vector<std::string> matching_files(const fs::path& folder, const std::string& pattern) {
    std::error_code error;
    if (exists(folder / pattern, error)) {
        return {pattern};
    }
    std::string slashed = pattern;
    std::ranges::replace(slashed, '\\', '/');
    const fs::path parts = slashed;
    std::vector<std::string> matches = {""};
    for (auto part = parts.begin(); part != parts.end(); ++part) {
        std::vector<std::string> deeper;
        for (const std::string& parent : matches) {
            add_matches(folder, parent, *part, std::next(part) == parts.end(), deeper);
        }
        matches = std::move(deeper);
    }
    std::ranges::sort(matches);
    return matches;
}

std::vector<std::string> required_files(const fs::path& folder, const std::string& pattern) {
    std::vector<std::string> matches = matching_files(folder, pattern);
    if (matches.empty()) {
        const bool glob = pattern.find_first_of("*?[") != std::string::npos;
        reject_at(folder / pattern, glob ? "no file matches this" : "there is no such file");
    }
    return matches;
}

std::vector<Number> numbers_in_names(const std::vector<std::string>& names,
                                     const std::string& pattern) {
    const NumberedName first = split_name(varying_part(names[0], pattern));
    if (first.numbers.empty() || names[0] == pattern) {
        return {};
    }
    if (names.size() == 1) {
        return {first.numbers.back()};
    }
    std::vector<std::vector<Number>> columns(first.numbers.size());
    for (const std::string& name : names) {
        const NumberedName own = split_name(varying_part(name, pattern));
        if (own.words != first.words || own.numbers.size() != columns.size()) {
            return {};
        }
        for (std::size_t i = 0; i < columns.size(); ++i) {
            columns[i].push_back(own.numbers[i]);
        }
    }
    std::erase_if(columns, [](const std::vector<Number>& column) {
        return std::ranges::count(column, column[0].value, &Number::value) == std::ssize(column);
    });
    // The same number may stand twice, as in `100/rho_100.dat`.
    const bool one_number = std::ranges::all_of(columns, [&](const std::vector<Number>& column) {
        return std::ranges::equal(column, columns[0], {}, &Number::value, &Number::value);
    });
    return one_number && !columns.empty() ? columns[0] : std::vector<Number>();
}

} // namespace phasecheck::readers
