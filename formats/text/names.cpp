#include "text/names.hpp"

#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/text.hpp"
#include "text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace phasecheck::readers {
namespace {

template <class Fits>
std::optional<std::size_t> find_only(const std::vector<std::string>& names, std::string_view wanted,
                                     const std::string& place, const Fits& fits) {
    const auto first = std::ranges::find_if(names, fits);
    if (first == names.end()) {
        return std::nullopt;
    }
    if (const auto second = std::find_if(first + 1, names.end(), fits); second != names.end()) {
        reject_at(place, fmt::format("'{}' could mean '{}' or '{}'; give the exact name, or the "
                                     "number of a column",
                                     excerpt(wanted), excerpt(*first), excerpt(*second)));
    }
    return first - names.begin();
}

bool is_component(std::string_view name, std::string_view vector) {
    return name.size() == vector.size() + 1 && name.starts_with(vector) &&
           std::string_view("012xyz").find(name.back()) != std::string_view::npos;
}

} // namespace

std::string bare_name(std::string_view name) {
    name = trim(name);
    // `d(rho)` is not `d` in some unit, but `rho (kg/m3)` and `rho[kg/m3]` are `rho`.
    const std::size_t unit = name.ends_with(']') ? name.rfind('[') : name.rfind(" (");
    if (unit != 0 && (name.ends_with(']') || name.ends_with(')'))) {
        name = name.substr(0, unit);
    }
    std::string bare = lower(plain_punctuation(name));
    std::erase_if(bare, [](char c) { return is_blank(c) || c == '_' || c == ':'; });
    return bare;
}

std::size_t column_number(std::string_view name) {
    std::size_t number = 0;
    const char* end = name.data() + name.size();
    return std::from_chars(name.data(), end, number).ptr == end ? number : 0;
}

std::optional<std::size_t> find_name(const std::vector<std::string>& names, std::string_view wanted,
                                     const std::string& place) {
    const std::string bare = bare_name(wanted);
    auto found = find_only(names, wanted, place, [&](const auto& name) { return name == wanted; });
    if (!found) {
        found = find_only(names, wanted, place,
                          [&](const auto& name) { return same_name(name, wanted); });
    }
    if (!found) {
        found = find_only(names, wanted, place,
                          [&](const auto& name) { return bare_name(name) == bare; });
    }
    return found;
}

std::size_t find_column(const std::vector<std::string>& names, std::string_view wanted,
                        const std::string& place) {
    if (const auto found = find_name(names, wanted, place)) {
        return *found;
    }
    const std::size_t number = column_number(wanted);
    if (number < 1 || number > names.size()) {
        reject_at(place, unknown_name("column", wanted, names));
    }
    return number - 1;
}

std::optional<std::size_t> find_any(const std::vector<std::string>& names,
                                    const std::vector<std::string_view>& bare_names) {
    for (const std::string_view bare : bare_names) {
        const auto found = std::ranges::find(names, bare, bare_name);
        if (found != names.end()) {
            return found - names.begin();
        }
    }
    return std::nullopt;
}

bool names_a_step(std::string_view name) {
    const std::string bare = bare_name(name);
    return bare == "step" || bare == "timestep" || bare == "istep" || bare == "iteration" ||
           bare == "iter" || bare == "it";
}

bool names_a_qualified_time(std::string_view name) {
    const auto is_one_of = [](const std::string& word,
                              std::initializer_list<std::string_view> all) {
        return std::ranges::count(all, word) > 0;
    };
    name = trim(name);
    const std::string bare = bare_name(name);
    const std::size_t end = std::min(name.find_first_of("(*/_ "), name.size());
    const bool is_time = name.substr(0, end) == "t" || same_name(name.substr(0, end), "time");
    if (!is_time || end == name.size() || bare == "t" || bare == "time") {
        return is_one_of(bare,
                         {"simtime", "simulationtime", "physicaltime", "phystime", "solutiontime"});
    }
    return std::string_view("(*/").find(name[end]) != std::string_view::npos ||
           is_one_of(bare_name(name.substr(end)),
                     {"s", "sec", "seconds", "ms", "us", "ns", "ps", "lu", "star", "phys"});
}

Selection::Selection(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        if (!name.empty()) {
            bare_names_.push_back(bare_name(name));
        }
    }
}

Selection Selection::everything() {
    Selection selection({});
    selection.everything_ = true;
    return selection;
}

bool Selection::wants(std::string_view name, std::size_t number) const {
    const std::string bare = bare_name(name);
    return everything_ || std::ranges::any_of(bare_names_, [&](const std::string& wanted) {
               return bare == wanted || is_component(bare, wanted) || is_component(wanted, bare) ||
                      (number > 0 && column_number(wanted) == number);
           });
}

} // namespace phasecheck::readers
