#pragma once

#include "phasecheck/cases/result.hpp"

namespace phasecheck {

/// Applies every rule of the Korteweg model, and keeps the causes that agree with each other.
std::vector<Diagnosis> weigh_causes(const std::vector<CaseResult>& results);

} // namespace phasecheck
