#pragma once

#include "format.hpp"

namespace phasecheck::readers {

/// An unstructured mesh, as VTK stores it.
struct Mesh {
    std::string place;
    std::vector<double> points = {};       ///< x, y, z, x, y, z, ...
    std::vector<double> connectivity = {}; ///< the points of all cells
    std::vector<double> cell_ends = {};    ///< where each cell ends in `connectivity`
    GridArrays arrays = {};
    std::vector<double> cell_types = {}; ///< VTK's numbers, such as 5 for a triangle
    /// A reader may skip cells that have no arrays, until `MeshMemory::needs_cells` is set. The
    /// call that sets it returns no pieces, and the reader must start again.
    bool cells_were_skipped = false;

    /// Adds another part of the same mesh. Throws an InputError if it has other arrays.
    void append(const Mesh& part);
};

/// The mesh's own values if its points form a lattice, in whatever order. Any other mesh is sampled
/// on a grid, which is the same for all snapshots of the request.
Pieces mesh_pieces(Mesh mesh, const Request& request);

/// A whole mesh whose points and cells are still in their file.
struct StoredMesh {
    std::string place;
    StoredRun points;
    GridArrays arrays = {};
    std::optional<StoredRun> cell_ends = {}; ///< needed only if the cells have arrays
    std::function<StoredRun(std::size_t count)> connectivity = {};
};

/// What `mesh_pieces` gives, without loading anything, if the mesh is a lattice in a nested order.
std::optional<Pieces> ordered_mesh_pieces(StoredMesh mesh, const Request& request);

} // namespace phasecheck::readers
