#pragma once

#include "judging/case.hpp"
#include "phasecheck/cases/plan.hpp"

#include <optional>

namespace phasecheck {

/// Everything needed to judge one run, wherever its snapshots come from.
struct Trial {
    const CaseDefinition* definition;
    Situation situation;
    CaseResult header = {};
    Tolerances tolerances = {};
    double allowance = 1; ///< above 1 on the coarse grids of a refinement study
    /// The last output time that a solver was asked for; none for output that is already on disk.
    std::optional<double> end_time = {};
};

/// Screens each snapshot, lets the case's judge measure it, and gives the verdict.
CaseResult judge_trial(const Trial& trial, const SnapshotProducer& producer);

/// The factor on the tolerances of a coarse grid in a refinement study. Tolerances are set for the
/// case's default resolution; below it, errors grow at second order. The finest grid gets 1.
double coarse_grid_allowance(const CaseDefinition& definition, double resolution, double finest);

} // namespace phasecheck
