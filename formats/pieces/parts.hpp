#pragma once

#include "pieces/mesh.hpp"

#include <map>

namespace phasecheck::readers {

/// VTK's numbers for the kinds of cell that readers name.
namespace vtk_cell {
constexpr int vertex = 1;
constexpr int poly_vertex = 2;
constexpr int line = 3;
constexpr int poly_line = 4;
constexpr int triangle = 5;
constexpr int triangle_strip = 6;
constexpr int polygon = 7;
constexpr int quadrilateral = 9;
constexpr int tetrahedron = 10;
constexpr int hexahedron = 12;
constexpr int wedge = 13;
constexpr int pyramid = 14;

/// The plainest kind that a poly-vertex, a poly-line or a polygon of so many points is.
int plainest(int type, std::size_t points);
} // namespace vtk_cell

/// x, y, z, x, y, z, ... from a list for each axis. An empty one is an unused axis.
std::vector<double> joined_coordinates(const std::array<std::vector<double>, 3>& coordinates);

/// The points of an image whose first has the indices `first`. `direction` is a matrix of nine.
Grid image_points(const Counts& points, const std::vector<double>& first,
                  const std::vector<double>& origin, const std::vector<double>& spacing,
                  const std::vector<double>& direction, const std::string& place);

/// A grid or a mesh with its arrays. A structured one has `counts`, and `grid` or `mesh.points`.
struct GridPart {
    Mesh mesh;
    std::optional<Counts> counts = {};
    std::optional<Grid> grid = {};
};

/// Gathers the parts of one snapshot. Those on the same points and cells share their arrays, as
/// where a code writes each field with a copy of the mesh. Meshes with the same fields are
/// partitions of one.
class GridParts {
public:
    /// Throws an InputError if it gives other values for an array that is there.
    void add(GridPart part);

    Pieces take(const Request& request);

private:
    std::vector<GridPart> parts_;
    std::multimap<std::size_t, std::size_t> by_hash_;
};

} // namespace phasecheck::readers
