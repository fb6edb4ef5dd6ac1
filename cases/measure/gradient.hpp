#pragma once

#include "measure/kept_snapshot.hpp"

namespace phasecheck {

/// |∇f|² at each node, to sixth order.
std::vector<double> squared_gradient(const AnyField& field);

/// Its integral over the grid, where each end node has a whole cell.
double gradient_energy(const AnyField& field);

/// ∫Σ|∂f/∂xᵢ| dV, which is in proportion to the area of the interfaces. The ends of each axis are
/// joined, so that it does not change as a drop crosses a periodic edge.
double total_variation(const AnyField& field);

} // namespace phasecheck
