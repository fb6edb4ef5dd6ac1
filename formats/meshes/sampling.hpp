#pragma once

#include "meshes/cells.hpp"

namespace phasecheck::readers {

/// The mesh's arrays of points, or those of cells, at the nodes of a grid. The piece has `cruder`
/// arrays too. Throws an InputError if the cells do not fill the grid's box.
Piece sampled_piece(const Cells& cells, const Grid& grid, bool of_cells);

} // namespace phasecheck::readers
