#pragma once

#include "phasecheck/cases/request.hpp"

#include <string>
#include <vector>

namespace phasecheck {

struct Suite {
    std::string name;
    std::string description;
    std::vector<Request> requests = {};
};

std::vector<Suite> built_in_suites();

/// A built-in suite by name, or else a TOML file. Throws an InputError.
Suite load_suite(const std::string& name_or_file);

/// The same for a solver of this model, which may have a built-in suite of its own under the name.
Suite load_suite_for(const std::string& model, const std::string& name_or_file);

} // namespace phasecheck
