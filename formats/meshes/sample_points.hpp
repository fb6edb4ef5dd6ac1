#pragma once

#include "meshes/cells.hpp"

namespace phasecheck::readers {

/// The size along each axis of the mesh's finest common cells, as boxes of a lattice.
Point fine_spacing(const Cells& cells);

/// The centres of equal boxes of about this size that fill the mesh's own box. Unless `exact`, the
/// boxes grow if they would be far more than the cells.
Grid covering_grid(const Cells& cells, Point spacing, bool exact);

Point position_in(const Grid& grid, std::size_t node);

/// Where a node of a grid lies in a mesh.
struct Location {
    std::uint32_t cell = 0; ///< its place in `Cells::all`
    std::uint32_t simplex = 0;
};

/// One for each node. Throws an InputError if the cells do not fill the grid's box.
std::vector<Location> locate(const Cells& cells, const Grid& grid);

} // namespace phasecheck::readers
