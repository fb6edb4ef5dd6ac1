#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace phasecheck::readers {

/// One of VTK's kinds of cell, cut into lines, triangles or tetrahedra.
struct CellShape {
    /// Some of a cell's nodes, one bit each. It stands for the point at their mean.
    using Vertex = std::uint64_t;

    std::size_t dimensions = 0;
    std::vector<std::array<Vertex, 4>> simplices = {}; ///< of `dimensions` + 1 vertices
    /// How many boxes it replaces in a lattice with as many points.
    double boxes = 1;
    /// For a cell of higher order, each node's share of an integral over it, if that is known.
    std::vector<double> shares = {};
    bool higher_order = false;
};

/// Nothing if the type is not supported, or cannot have so many nodes.
std::optional<CellShape> cell_shape(int type, std::size_t nodes);

} // namespace phasecheck::readers
