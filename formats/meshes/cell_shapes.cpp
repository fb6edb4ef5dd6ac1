// The numbers of the types and the order of their nodes are those of VTK's vtkCellType.h. A face
// with more than three corners is cut about its centre, so that two cells cut it alike.

#include "meshes/cell_shapes.hpp"

#include <algorithm>
#include <numeric>

namespace phasecheck::readers {
namespace {

using Ring = std::vector<std::size_t>;

CellShape::Vertex mean_of_nodes(const Ring& nodes) {
    CellShape::Vertex vertex = 0;
    for (const std::size_t node : nodes) {
        vertex |= CellShape::Vertex{1} << node;
    }
    return vertex;
}

CellShape of_simplices(const std::vector<Ring>& simplices, double boxes) {
    CellShape shape = {simplices[0].size() - 1, {}, boxes};
    for (const Ring& simplex : simplices) {
        std::ranges::transform(simplex, shape.simplices.emplace_back().begin(),
                               [](std::size_t node) { return mean_of_nodes({node}); });
    }
    return shape;
}

CellShape of_polygons(const std::vector<Ring>& polygons, double boxes) {
    CellShape shape = {2, {}, boxes};
    for (const Ring& ring : polygons) {
        const auto corner = [&](std::size_t i) { return mean_of_nodes({ring[i % ring.size()]}); };
        const bool triangle = ring.size() == 3;
        for (std::size_t i = 0; i < (triangle ? 1 : ring.size()); ++i) {
            shape.simplices.push_back(
                {corner(i), corner(i + 1), triangle ? corner(2) : mean_of_nodes(ring)});
        }
    }
    return shape;
}

CellShape of_faces(const std::vector<Ring>& faces, double boxes) {
    CellShape shape = of_polygons(faces, boxes);
    shape.dimensions = 3;
    CellShape::Vertex centre = 0;
    for (const Ring& face : faces) {
        centre |= mean_of_nodes(face);
    }
    for (auto& simplex : shape.simplices) {
        simplex[3] = centre;
    }
    return shape;
}

std::optional<CellShape> linear_shape(int type, std::size_t nodes) {
    const auto with = [&](std::size_t needed, CellShape shape) {
        return nodes == needed ? std::optional(std::move(shape)) : std::nullopt;
    };
    Ring ring(std::min<std::size_t>(nodes, 64));
    std::iota(ring.begin(), ring.end(), 0);
    switch (type) {
    case 1: // vertices
    case 2:
        return CellShape();
    case 3: // a line; a polyline
    case 4:
        return nodes > 2 && type == 4 ? CellShape{1} : with(2, of_simplices({{0, 1}}, 1));
    case 5:
        return with(3, of_simplices({{0, 1, 2}}, 0.5));
    case 7:
        return nodes < 3 ? std::nullopt
                         : with(ring.size(), of_polygons({ring}, nodes == 3 ? 0.5 : 1));
    case 8: // a pixel
        return with(4, of_polygons({{0, 1, 3, 2}}, 1));
    case 9:
        return with(4, of_polygons({{0, 1, 2, 3}}, 1));
    case 10:
        return with(4, of_simplices({{0, 1, 2, 3}}, 1.0 / 6));
    case 11: // a voxel
        return with(8, of_faces({{0, 1, 3, 2},
                                 {4, 5, 7, 6},
                                 {0, 1, 5, 4},
                                 {2, 3, 7, 6},
                                 {0, 2, 6, 4},
                                 {1, 3, 7, 5}},
                                1));
    case 12:
        return with(8, of_faces({{0, 1, 2, 3},
                                 {4, 5, 6, 7},
                                 {0, 1, 5, 4},
                                 {1, 2, 6, 5},
                                 {2, 3, 7, 6},
                                 {3, 0, 4, 7}},
                                1));
    case 13: // a wedge
        return with(
            6, of_faces({{0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}, 0.5));
    case 14: // a pyramid
        return with(5,
                    of_faces({{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}, 1.0 / 3));
    default:
        return std::nullopt;
    }
}

struct Family {
    int linear_type = 0;
    std::size_t corners = 0;
    std::vector<int> types; ///< quadratic ones, and Lagrange's of any order
};

/// The integrals of the quadratic shape functions, for so many nodes of each kind in turn.
std::vector<double> shares_of(const std::vector<std::pair<std::size_t, double>>& kinds) {
    std::vector<double> shares;
    for (const auto& [count, share] : kinds) {
        shares.insert(shares.end(), count, share);
    }
    return shares;
}

/// Its corners come first. They alone give the outline, unless its other nodes are known too.
CellShape raised(CellShape shape, int linear_type, std::size_t nodes) {
    const double boxes = shape.boxes * static_cast<double>(1U << shape.dimensions);
    if (linear_type == 3 && nodes == 3) {
        shape = of_simplices({{0, 2}, {2, 1}}, boxes);
        shape.shares = shares_of({{2, 1.0 / 6}, {1, 2.0 / 3}});
    } else if (linear_type == 5 && nodes == 6) {
        shape = of_simplices({{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}}, boxes);
        shape.shares = shares_of({{3, 0}, {3, 1.0 / 3}});
    } else if (linear_type == 9 && nodes == 8) {
        shape.shares = shares_of({{4, -1.0 / 12}, {4, 1.0 / 3}});
    } else if (linear_type == 9 && nodes == 9) {
        shape = of_polygons({{0, 4, 8, 7}, {4, 1, 5, 8}, {8, 5, 2, 6}, {7, 8, 6, 3}}, boxes);
        shape.shares = shares_of({{4, 1.0 / 36}, {4, 1.0 / 9}, {1, 4.0 / 9}});
    } else if (linear_type == 10 && nodes == 10) {
        shape = of_simplices({{0, 4, 6, 7},
                              {4, 1, 5, 8},
                              {6, 5, 2, 9},
                              {7, 8, 9, 3},
                              {6, 8, 4, 5},
                              {6, 8, 5, 9},
                              {6, 8, 9, 7},
                              {6, 8, 7, 4}},
                             boxes);
        shape.shares = shares_of({{4, -1.0 / 20}, {6, 1.0 / 5}});
    } else if (linear_type == 12 && nodes == 20) {
        shape.shares = shares_of({{8, -1.0 / 8}, {12, 1.0 / 6}});
    } else if (linear_type == 12 && nodes == 27) {
        shape.shares = shares_of({{8, 1.0 / 216}, {12, 1.0 / 54}, {6, 2.0 / 27}, {1, 8.0 / 27}});
    }
    shape.boxes = boxes;
    shape.higher_order = true;
    return shape;
}

} // namespace

std::optional<CellShape> cell_shape(int type, std::size_t nodes) {
    static const std::vector<Family> families = {
        {3, 2, {21, 35, 68}}, {5, 3, {22, 34, 69}},      {9, 4, {23, 28, 30, 70}},
        {10, 4, {24, 71}},    {12, 8, {25, 29, 33, 72}}, {13, 6, {26, 31, 32, 73}},
        {14, 5, {27, 37, 74}}};
    constexpr std::size_t most_nodes = 1000;
    for (const Family& family : families) {
        if (std::ranges::count(family.types, type) > 0 && nodes >= family.corners &&
            nodes <= most_nodes) {
            const auto shape = linear_shape(family.linear_type, family.corners);
            return !shape || nodes == family.corners ? shape
                                                     : raised(*shape, family.linear_type, nodes);
        }
    }
    return linear_shape(type, nodes);
}

} // namespace phasecheck::readers
