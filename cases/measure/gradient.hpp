#pragma once

#include "phasecheck/formats/snapshot_source.hpp"

namespace phasecheck {

/// The integral of |∇f|² for the field with this number, to sixth order. Each end node has a whole
/// cell.
double gradient_energy(const Snapshot& snapshot, std::size_t field);

/// ∫Σ|∂f/∂xᵢ| dV, which is in proportion to the area of the interfaces. The ends of each axis are
/// joined, so that it does not change as a drop crosses a periodic edge.
double total_variation(const Snapshot& snapshot, std::size_t field);

} // namespace phasecheck
