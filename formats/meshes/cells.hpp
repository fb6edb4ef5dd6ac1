#pragma once

#include "meshes/cell_shapes.hpp"
#include "pieces/mesh.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <span>

namespace phasecheck::readers {

using Point = std::array<double, 3>;

/// The smallest box around some positions.
struct Box {
    Point low = {1e300, 1e300, 1e300};
    Point high = {-1e300, -1e300, -1e300};

    void add(const Point& position);
    double length(std::size_t axis) const { return high[axis] - low[axis]; }
    double longest() const { return std::max({length(0), length(1), length(2)}); }
};

/// Throws an InputError if there are no points, or a coordinate is not finite.
Box box_around(const Mesh& mesh);

/// Points that differ by less are one: a mesher's are off by a few roundings, perhaps of Float32.
inline double point_tolerance(const Box& box) {
    return 0x1p-22 * box.longest();
}

/// A line, triangle or tetrahedron.
class Simplex {
public:
    /// `axes` are those along which the mesh extends, and the vertices one more.
    Simplex(const std::array<Point, 4>& vertices, std::span<const std::size_t> axes);

    double volume() const { return volume_; }

    /// The barycentric coordinates, which are all positive inside. It must have a volume.
    std::array<double, 4> weights_at(const Point& position) const;

private:
    std::span<const std::size_t> axes_;
    Point origin_;
    std::array<Point, 3> inverse_ = {};
    double volume_ = 0;
};

/// The cells that fill a mesh's domain: no ghosts, and no lines or faces on its boundary. It refers
/// to the mesh, which must outlive it.
class Cells {
public:
    struct Cell {
        std::size_t row = 0; ///< in the mesh's arrays
        std::size_t first = 0;
        std::size_t count = 0;
        const CellShape* shape = nullptr;
        double volume = 0;
        Point centroid = {};
    };

    /// Throws an InputError for cells that are damaged or not supported.
    explicit Cells(const Mesh& mesh);
    Cells(const Cells&) = delete;
    Cells& operator=(const Cells&) = delete;

    const Mesh& mesh() const { return mesh_; }
    const std::vector<Cell>& all() const { return cells_; }
    const Box& box() const { return box_; }
    /// Those along which the mesh extends.
    const std::vector<std::size_t>& axes() const { return axes_; }

    std::span<const std::uint32_t> nodes(const Cell& cell) const {
        return std::span(nodes_).subspan(cell.first, cell.count);
    }
    Point point(std::size_t node) const {
        return {mesh_.points[3 * node], mesh_.points[3 * node + 1], mesh_.points[3 * node + 2]};
    }
    Box box_of(const Cell& cell) const;
    Simplex simplex(const Cell& cell, std::size_t index) const;

    /// Calls `visit(node, weight)` for the nodes whose weighted sum is a place in a simplex.
    template <class Visit>
    void spread(const Cell& cell, std::size_t index, const std::array<double, 4>& weights,
                const Visit& visit) const {
        for (std::size_t i = 0; i <= axes_.size(); ++i) {
            CellShape::Vertex rest = cell.shape->simplices[index][i];
            const double each = weights[i] / std::popcount(rest);
            for (; rest != 0; rest &= rest - 1) {
                visit(nodes_[cell.first + static_cast<std::size_t>(std::countr_zero(rest))], each);
            }
        }
    }

private:
    const CellShape& shape_of_row(std::size_t row, std::size_t count);
    void measure(Cell& cell) const;

    const Mesh& mesh_;
    Box box_;
    std::vector<std::size_t> axes_;
    std::map<std::pair<int, std::size_t>, CellShape> shapes_;
    std::vector<std::uint32_t> nodes_;
    std::vector<Cell> cells_;
};

bool is_ghost_type(const Array& array);

/// Whether the array holds values that are to be judged.
bool is_field(const Array& array);

/// Where each cell starts in the connectivity, and then the end of the last. Throws an InputError
/// if the cells do not fit the points.
std::vector<std::size_t> cell_starts(const Mesh& mesh);

} // namespace phasecheck::readers
