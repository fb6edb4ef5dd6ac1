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

    /// Adds another part of the same mesh. Throws an InputError if it has other arrays.
    void append(const Mesh& part);
};

/// The mesh's own values, on the lattice that its points form in whatever order. A point may come
/// more than once. Throws an InputError, with the reason, for a mesh that is no lattice.
Pieces mesh_pieces(Mesh mesh, const Request& request);

} // namespace phasecheck::readers
