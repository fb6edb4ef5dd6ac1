#pragma once

#include "judging/facts.hpp"

#include <vector>

namespace phasecheck {

/// The c of a written velocity (j + cF)/ρ, where a slab at rest shows that it is not as declared.
inline constexpr Figure<> written_force_share{"written_force_share"};

/// Likely causes for results of the pseudopotential model.
std::vector<Diagnosis> pseudopotential_causes(const std::vector<CaseResult>& results);

/// For results of another model: the lines that declare the pseudopotential scheme that they fit.
std::optional<Diagnosis> undeclared_pseudopotential(const std::vector<CaseResult>& results);

} // namespace phasecheck
