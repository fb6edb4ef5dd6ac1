#include "phasecheck/base/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace phasecheck {
namespace {

bool same_letter(unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 0; i < a.size(); ++i) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < b.size(); ++j) {
            const std::size_t replaced = diagonal + (same_letter(a[i], b[j]) ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({replaced, row[j] + 1, diagonal + 1});
        }
    }
    return row.back();
}

} // namespace

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known) {
    constexpr std::size_t longest_name = 200;
    constexpr std::size_t most_listed = 40;
    name = name.substr(0, longest_name);
    const std::string opening = fmt::format("unknown {} '{}'", kind, name);
    if (known.empty()) {
        return opening + "; there are none";
    }
    const auto distance = [&](std::string_view other) {
        return edit_distance(name, other.substr(0, longest_name));
    };
    const std::string& nearest = *std::ranges::min_element(known, {}, distance);
    const bool close = 2 * distance(nearest) <= std::max(name.size(), nearest.size());
    const std::size_t listed = std::min(known.size(), most_listed);
    return fmt::format(
        "{}{} Known: {}{}", opening, close ? fmt::format("; did you mean '{}'?", nearest) : ".",
        fmt::join(known.data(), known.data() + listed, ", "), listed < known.size() ? ", ..." : "");
}

std::size_t index_of_name(std::string_view kind, std::string_view name,
                          const std::vector<std::string>& known) {
    for (std::size_t i = 0; i < known.size(); ++i) {
        if (std::ranges::equal(known[i], name, same_letter)) {
            return i;
        }
    }
    throw InputError(unknown_name(kind, name, known));
}

} // namespace phasecheck
