#include "meshes/cells.hpp"

#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace phasecheck::readers {
namespace {

Point cross(const Point& a, const Point& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

double dot(const Point& a, const Point& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

} // namespace

void Box::add(const Point& position) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        low[axis] = std::min(low[axis], position[axis]);
        high[axis] = std::max(high[axis], position[axis]);
    }
}

Box box_around(const Mesh& mesh) {
    const std::vector<double>& points = mesh.points;
    if (points.size() < 3 ||
        !std::ranges::all_of(points, [](double x) { return std::abs(x) < 1e50; })) {
        reject_at(mesh.place, "the mesh has no points, or a coordinate is not finite");
    }
    Box box;
    for (std::size_t i = 0; i + 2 < points.size(); i += 3) {
        box.add({points[i], points[i + 1], points[i + 2]});
    }
    return box;
}

Simplex::Simplex(const std::array<Point, 4>& vertices, std::span<const std::size_t> axes)
    : axes_(axes), origin_(vertices[0]) {
    std::array<Point, 3> edges = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (std::size_t edge = 0; edge < axes.size(); ++edge) {
        for (std::size_t i = 0; i < axes.size(); ++i) {
            edges[edge][i] = vertices[edge + 1][axes[i]] - origin_[axes[i]];
        }
    }
    inverse_ = {cross(edges[1], edges[2]), cross(edges[2], edges[0]), cross(edges[0], edges[1])};
    const double determinant = dot(edges[0], inverse_[0]);
    volume_ = std::abs(determinant) / (axes.size() == 3 ? 6 : static_cast<double>(axes.size()));
    for (Point& row : inverse_) {
        std::ranges::for_each(row, [&](double& entry) { entry /= determinant; });
    }
}

std::array<double, 4> Simplex::weights_at(const Point& position) const {
    Point offset = {};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
        offset[i] = position[axes_[i]] - origin_[axes_[i]];
    }
    std::array<double, 4> weights = {1};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
        weights[i + 1] = dot(inverse_[i], offset);
        weights[0] -= weights[i + 1];
    }
    return weights;
}

bool is_ghost_type(const Array& array) {
    return same_name(array.name, "vtkGhostType");
}

bool is_field(const Array& array) {
    return !array.values.empty() && !is_ghost_type(array) &&
           !same_name(array.name, "vtkGhostLevels");
}

std::vector<std::size_t> cell_starts(const Mesh& mesh) {
    std::vector<std::size_t> starts = {0};
    starts.reserve(mesh.cell_ends.size() + 1);
    for (const double end : mesh.cell_ends) {
        if (!(end >= static_cast<double>(starts.back() + 1) &&
              end <= static_cast<double>(mesh.connectivity.size()))) {
            reject_at(mesh.place, "the offsets of the cells are damaged");
        }
        starts.push_back(static_cast<std::size_t>(end));
    }
    const std::size_t points = mesh.points.size() / 3;
    const auto exists = [&](double node) {
        return node >= 0 && node < static_cast<double>(points);
    };
    if (!std::ranges::all_of(mesh.connectivity, exists)) {
        reject_at(mesh.place, "a cell names a point that the mesh does not have");
    }
    return starts;
}

Cells::Cells(const Mesh& mesh) : mesh_(mesh) {
    const Box whole = box_around(mesh);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (whole.length(axis) > point_tolerance(whole)) {
            axes_.push_back(axis);
        }
    }
    const std::vector<std::size_t> starts = cell_starts(mesh);
    if (mesh.cell_types.size() != mesh.cell_ends.size()) {
        reject_at(mesh.place, "the mesh is not a lattice, and the types of its cells are missing");
    }
    nodes_.assign(mesh.connectivity.begin(), mesh.connectivity.end());
    const auto marks = std::ranges::find_if(mesh.arrays.on_cells, [&](const Array& array) {
        return !is_field(array) && array.values.size() == mesh.cell_ends.size();
    });
    for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
        Cell cell = {row, starts[row], starts[row + 1] - starts[row]};
        cell.shape = &shape_of_row(row, cell.count);
        // Duplicate, refined and hidden cells, or any level of ghosts.
        const double mark = marks == mesh.arrays.on_cells.end() ? 0 : marks->values[row];
        const bool ghost = mark >= 1 && mark < 256 &&
                           (!is_ghost_type(*marks) || (static_cast<unsigned>(mark) & 0x29U) != 0);
        if (!ghost && cell.shape->dimensions == axes_.size()) {
            measure(cell);
        }
        if (cell.volume > 0) {
            const Box own = box_of(cell);
            box_.add(own.low);
            box_.add(own.high);
            cells_.push_back(cell);
        }
    }
    if (cells_.empty()) {
        reject_at(mesh.place, fmt::format("the points are not a lattice, and the mesh has no {}D "
                                          "cells to sample; curved surfaces are not supported",
                                          axes_.size()));
    }
}

const CellShape& Cells::shape_of_row(std::size_t row, std::size_t count) {
    const double stated = mesh_.cell_types[row];
    const int type = stated >= 0 && stated < 256 ? static_cast<int>(stated) : -1;
    auto found = shapes_.find({type, count});
    if (found == shapes_.end()) {
        std::optional<CellShape> shape = cell_shape(type, count);
        if (!shape) {
            reject_at(mesh_.place,
                      fmt::format("cell {} has VTK's type {} with {} points, which is not "
                                  "supported; tetrahedralise the mesh, or resample it to an image",
                                  row, stated, count));
        }
        found = shapes_.emplace(std::pair(type, count), *std::move(shape)).first;
    }
    return found->second;
}

void Cells::measure(Cell& cell) const {
    const double share = 1 / static_cast<double>(axes_.size() + 1);
    Point moment = {};
    for (std::size_t index = 0; index < cell.shape->simplices.size(); ++index) {
        const double volume = simplex(cell, index).volume();
        cell.volume += volume;
        spread(cell, index, {share, share, share, share}, [&](std::size_t node, double weight) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                moment[axis] += volume * weight * mesh_.points[3 * node + axis];
            }
        });
    }
    std::ranges::transform(moment, cell.centroid.begin(),
                           [&](double sum) { return sum / cell.volume; });
}

Box Cells::box_of(const Cell& cell) const {
    Box box;
    for (const std::size_t node : nodes(cell)) {
        box.add(point(node));
    }
    return box;
}

Simplex Cells::simplex(const Cell& cell, std::size_t index) const {
    std::array<Point, 4> vertices = {};
    for (std::size_t i = 0; i <= axes_.size(); ++i) {
        CellShape::Vertex rest = cell.shape->simplices[index][i];
        const double each = 1.0 / std::popcount(rest);
        for (; rest != 0; rest &= rest - 1) {
            const Point node =
                point(nodes_[cell.first + static_cast<std::size_t>(std::countr_zero(rest))]);
            for (std::size_t axis = 0; axis < 3; ++axis) {
                vertices[i][axis] += each * node[axis];
            }
        }
    }
    return {vertices, axes_};
}

} // namespace phasecheck::readers
