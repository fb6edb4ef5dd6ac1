#pragma once

#include "diagnosis/evidence.hpp"
#include "judging/findings.hpp"
#include "measure/front_flow.hpp"

namespace phasecheck {

// Mistakes in the velocity that is written, where the flow itself is right.

/// Leaves a slip in a result, for the rules to find. `spacing` is that of the grid.
void record_velocity_slip(const SlipFit& fit, double spacing, Findings& findings);

std::vector<Rule> velocity_rules();

} // namespace phasecheck
