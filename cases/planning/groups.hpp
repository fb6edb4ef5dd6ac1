#pragma once

#include "planning/stored_run.hpp"

#include <string>
#include <vector>

namespace phasecheck {

/// Stored runs that differ in one quantity alone, and so form a study.
struct RunGroup {
    std::string name;                ///< unique among the groups of its kind
    std::vector<StoredRun*> runs;    ///< all of them, repeats included
    std::vector<StoredRun*> members; ///< the first at each value of the quantity, in rising order
};

/// Runs of one problem on two or more grids, in order of name.
std::vector<RunGroup> refinement_groups(std::vector<StoredRun>& runs);

/// Runs of `coexistence` with one fluid and one grid, at two or more viscosities, in order of name.
std::vector<RunGroup> viscosity_groups(std::vector<StoredRun>& runs);

/// Runs of one problem on one grid that start with different masses, if their case has a study of
/// such.
std::vector<RunGroup> start_groups(std::vector<StoredRun>& runs);

} // namespace phasecheck
