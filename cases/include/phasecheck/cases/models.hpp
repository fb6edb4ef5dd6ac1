#pragma once

#include "phasecheck/reference/model.hpp"

#include <string>
#include <vector>

namespace phasecheck {

struct ModelSummary {
    ModelKind kind;
    std::vector<std::string> cases = {}; ///< those that serve it
};

/// Every model that a description or a solver can name.
std::vector<ModelSummary> list_models();

} // namespace phasecheck
