#include "pieces/ghost_masks.hpp"

#include "phasecheck/formats/text.hpp"
#include "stored/whole_fields.hpp"

#include <algorithm>

namespace phasecheck::readers {

const std::vector<std::string>& mask_names() {
    static const std::vector<std::string> names = {"vtkGhostType", "vtkGhostLevels",
                                                   "vtkValidPointMask"};
    return names;
}

bool is_mask(const Array& array) {
    return std::ranges::any_of(mask_names(),
                               [&](const auto& name) { return same_name(name, array.name); });
}

void load_masks(Piece& piece) {
    for (Array& array : piece.arrays) {
        if (is_mask(array) && !array.boxes.empty()) {
            const Extremes all = extremes_of(array.boxes, array.components);
            const double clear = same_name(array.name, "vtkValidPointMask") ? 1 : 0;
            if (all.lowest == clear && all.highest == clear && all.non_finite == 0) {
                array.boxes.clear();
            }
            array.load();
        }
    }
}

std::vector<bool> marked_ghosts(const Piece& piece) {
    std::vector<bool> ghosts;
    for (const Array& array : piece.arrays) {
        if (!is_mask(array) || array.values.size() != piece.grid.size()) {
            continue;
        }
        const bool marks_valid = same_name(array.name, "vtkValidPointMask");
        // Duplicate and hidden points; duplicate, refined and hidden cells.
        const unsigned bits = !same_name(array.name, "vtkGhostType") ? 0xFF
                              : piece.on_cells                       ? 0x29
                                                                     : 0x03;
        ghosts.resize(array.values.size());
        for (std::size_t i = 0; i < ghosts.size(); ++i) {
            const double value = array.values[i];
            const bool set = value >= 1 && value < 256 && (static_cast<unsigned>(value) & bits) > 0;
            ghosts[i] = ghosts[i] || set != marks_valid;
        }
    }
    return ghosts;
}

RealPart::RealPart(const Piece& piece) : range{{}, counts_of(piece.grid)} {
    const auto marks = [](const Array& array) { return is_mask(array) && array.has_values(); };
    if (std::ranges::none_of(piece.arrays, marks)) {
        points = piece.grid.size();
        return;
    }
    std::swap(range.begin, range.end);
    for_real_points(piece, [&](std::size_t, const Counts& at) {
        ++points;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            range.begin[axis] = std::min(range.begin[axis], at[axis]);
            range.end[axis] = std::max(range.end[axis], at[axis] + 1);
        }
    });
}

} // namespace phasecheck::readers
