#pragma once

#include "phasecheck/formats/snapshot.hpp"

namespace phasecheck::readers {

/// Sets the sampled part of a snapshot's roundings from its cruder twin, and gives the twin its
/// time and roundings.
void pair_with_cruder(Snapshot& snapshot);

} // namespace phasecheck::readers
