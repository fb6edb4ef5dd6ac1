#pragma once

#include "phasecheck/base/input_error.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// "unknown case 'evaporaton'; did you mean 'evaporation'? Known: ...".
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known);

/// The `name` of each item, for the two functions around this one.
template <class Named> std::vector<std::string> names_of(const std::vector<Named>& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const Named& item : items) {
        names.push_back(item.name);
    }
    return names;
}

/// Where `name` stands in `known`, in any letter case. Throws an InputError with the nearest name.
std::size_t index_of_name(std::string_view kind, std::string_view name,
                          const std::vector<std::string>& known);

} // namespace phasecheck
