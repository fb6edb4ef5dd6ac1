#pragma once

#include "phasecheck/formats/snapshot.hpp"

#include <atomic>

namespace phasecheck::readers {

/// What the meshes of one run share. All but `needs_cells` is settled once its first snapshot has
/// been loaded.
struct MeshMemory {
    struct First {
        Grid grid;
        std::array<double, 3> low = {}; ///< the corners of the mesh's box
        std::array<double, 3> high = {};
        bool is_lattice = false; ///< the grid is the mesh's own points, and not where it is sampled
    };

    std::optional<First> first;
    std::atomic<bool> needs_cells = false;

    /// While this is set, a mesh is not sampled, and only leaves the size of its finest cells.
    bool only_measures = false;
    std::optional<std::array<double, 3>> last_spacing;
};

} // namespace phasecheck::readers
