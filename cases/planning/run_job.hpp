#pragma once

#include "judging/case.hpp"
#include "phasecheck/cases/plan.hpp"

namespace phasecheck {

/// The request with the case's defaults filled in, and without what the case has no use for.
Request completed(Request request, const CaseDefinition& definition,
                  const Capabilities& capabilities);

/// The id of a completed request, before its resolution.
std::string condition_id(const Request& request, const Capabilities& capabilities);

/// How a run is judged when it is part of a refinement study.
struct RefinementRole {
    bool refining = false;
    double allowance = 1;
};

/// The job for a completed request with one resolution. Throws an InputError for a bad one.
Job make_run_job(const std::string& id, const Request& request, const Capabilities& capabilities,
                 const RefinementRole& role);

} // namespace phasecheck
