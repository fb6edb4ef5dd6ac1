#pragma once

#include "phasecheck/cases/result.hpp"

#include <string>
#include <vector>

namespace phasecheck {

/// What the cases that passed are evidence for, and what they are not, on one topic.
struct Coverage {
    std::string topic; ///< "terms", "axes", "boundaries" or "flows"
    std::vector<std::string> tested = {};
    std::vector<std::string> not_tested = {};
};

/// One entry for each topic. Empty if no result records what it covers, as when none was judged.
std::vector<Coverage> coverage_of(const std::vector<CaseResult>& results);

} // namespace phasecheck
