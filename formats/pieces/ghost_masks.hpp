// The points of a piece that its file marks as not real.

#pragma once

#include "pieces/piece.hpp"

namespace phasecheck::readers {

/// The arrays by which VTK and ParaView mark such points. Always select them.
const std::vector<std::string>& mask_names();

bool is_mask(const Array& array);

/// Loads the masks, except those that mark nothing, which lose their values.
void load_masks(Piece& piece);

/// Empty if the piece marks none.
std::vector<bool> marked_ghosts(const Piece& piece);

/// Calls `visit(index, position)` for each point that is not marked as a ghost.
template <class Visit> void for_real_points(const Piece& piece, const Visit& visit) {
    const std::vector<bool> ghosts = marked_ghosts(piece);
    std::size_t index = 0;
    for (std::size_t k = 0; k < piece.grid.count(2); ++k) {
        for (std::size_t j = 0; j < piece.grid.count(1); ++j) {
            for (std::size_t i = 0; i < piece.grid.count(0); ++i, ++index) {
                if (ghosts.empty() || !ghosts[index]) {
                    visit(index, Counts{i, j, k});
                }
            }
        }
    }
}

/// The box around a piece's points that are not ghosts.
struct RealPart {
    PointRange range;
    std::size_t points = 0;

    explicit RealPart(const Piece& piece);

    bool is_full() const {
        const Counts counts = range.counts();
        return points == counts[0] * counts[1] * counts[2];
    }
};

} // namespace phasecheck::readers
