#pragma once

#include "pieces/piece.hpp"

namespace phasecheck::readers {

/// The ascending grid through all points of the pieces.
Grid spanned_grid(const Pieces& pieces);

/// Joins pieces into one on an ascending grid, without marked ghosts and without the outer
/// `ghost_layers` of each axis. Where pieces overlap, a point in the outer layers of one yields to
/// the other. Throws an InputError for a hole, and for real points that disagree.
Piece merge(Pieces pieces, const Counts& ghost_layers);

} // namespace phasecheck::readers
