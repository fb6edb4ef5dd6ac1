#pragma once

#include "phasecheck/formats/snapshot.hpp"
#include "phasecheck/reference/pseudopotential.hpp"

namespace phasecheck {

/// Takes `share` times F/ρ off each velocity, with the force of D2Q9 or D3Q19 in a periodic box.
/// Where ψ is not real, the velocity is left as it is.
void remove_force_share(const PseudopotentialFluid& fluid, double share, Snapshot& snapshot);

} // namespace phasecheck
