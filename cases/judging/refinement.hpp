#pragma once

#include "judging/case.hpp"

namespace phasecheck {

/// The kind of study that several resolutions of one case form.
inline const std::string refinement_kind = "refinement";

/// `observed_order`, and the extrapolation of the case's first check.
std::vector<Criterion> refinement_criteria(const CaseDefinition& definition);

/// What concludes a refinement study of this case. Its parameters hold the solver's `formal_order`.
Conclusion refinement_of(const CaseDefinition& definition);

/// Checks an order against the formal one, where only a shortfall is an error.
Check& check_order(const Criterion& criterion, Estimate order, double formal_order,
                   Findings& findings);

} // namespace phasecheck
