#pragma once

#include <map>
#include <string>
#include <variant>

namespace phasecheck {

using ModelValue = std::variant<double, std::string>;
using ModelParameters = std::map<std::string, ModelValue>;

/// A model by name, with the parameters that a user gave.
struct ModelChoice {
    std::string name = "korteweg";
    ModelParameters parameters = {};
};

} // namespace phasecheck
