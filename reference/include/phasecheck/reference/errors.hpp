#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// Bad usage or unreadable input. The message names the cause; the command line exits with 2.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The physical problem has no solution of the kind asked for. The message says why.
class NoSolution : public InputError {
public:
    using InputError::InputError;
};

/// A numerical routine missed its tolerance within its budget.
class NumericalError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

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

/// Each returns `value`, or throws an InputError that gives `name` and the valid range.
double require_above(std::string_view name, double value, double bound);
double require_at_least(std::string_view name, double value, double bound);
double require_between(std::string_view name, double value, double lowest, double highest);

} // namespace phasecheck
