#pragma once

#include "planning/stored_run.hpp"

#include <string>
#include <vector>

namespace phasecheck {

// The ids of stored runs and their studies. They are for people and baselines: two problems may
// have one name, and `same_problem` alone says whether they are the same.

/// "coexistence-r8".
std::string fluid_name(const ProblemIdentity& identity);

/// "evaporation-r8-p0.9-nu1".
std::string condition_name(const ProblemIdentity& identity);

/// "-n10", or nothing if the resolution is unknown.
std::string grid_name(double resolution);

/// An id says what was run, not where it lies, so that a baseline outlives a move. Only runs that
/// would share an id are told apart by their paths.
void assign_ids(std::vector<StoredRun>& runs);

} // namespace phasecheck
