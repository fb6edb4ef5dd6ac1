#pragma once

#include "case.hpp"

namespace phasecheck {

/// The kind of study that several resolutions of one case form.
inline const std::string refinement_kind = "refinement";

/// `observed_order`, and the extrapolation of the case's first check.
std::vector<Criterion> refinement_criteria(const CaseDefinition& definition);

/// `parameters` holds the solver's `formal_order`.
void conclude_refinement(const NamedValues& parameters, const std::vector<const CaseResult*>& runs,
                         Findings& findings);

} // namespace phasecheck
