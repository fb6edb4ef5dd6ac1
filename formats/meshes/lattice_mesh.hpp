#pragma once

#include "pieces/mesh.hpp"

namespace phasecheck::readers {

/// The grid of the points' distinct coordinates, unless it has more nodes than there are points.
std::optional<Grid> lattice_through(const std::vector<double>& points, double tolerance);

/// Takes the mesh's arrays, in the order of the lattice. It leaves them and returns nothing if a
/// node has no value or two, or if there are arrays on cells that are not the lattice's boxes.
std::optional<GridArrays> on_lattice(Mesh& mesh, const Grid& lattice, const Request& request);

} // namespace phasecheck::readers
