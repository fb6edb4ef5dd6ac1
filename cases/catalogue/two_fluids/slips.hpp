#pragma once

#include "phasecheck/cases/result.hpp"

#include <vector>

namespace phasecheck::two_fluids {

/// Likely causes among results of a phase-field model, besides those of `wall_slips`.
std::vector<Diagnosis> phase_field_slips(const std::vector<CaseResult>& results);

/// Those of `layered-flow` and `contact-angle`, which any model can have.
std::vector<Diagnosis> wall_slips(const std::vector<CaseResult>& results);

} // namespace phasecheck::two_fluids
