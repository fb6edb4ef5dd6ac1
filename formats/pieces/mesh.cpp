#include "pieces/mesh.hpp"

#include "meshes/lattice_mesh.hpp"
#include "meshes/ordered_lattice.hpp"
#include "meshes/sample_points.hpp"
#include "meshes/sampling.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

void append_arrays(std::vector<Array>& all, const std::vector<Array>& part,
                   const std::string& place) {
    const auto alike = [](const Array& a, const Array& b) {
        return a.name == b.name && a.components == b.components &&
               a.values.empty() == b.values.empty();
    };
    if (!std::ranges::equal(all, part, alike)) {
        reject_at(place, "this piece of the mesh has other arrays than the first");
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i].values.insert(all[i].values.end(), part[i].values.begin(), part[i].values.end());
        all[i].precision.add(part[i].precision);
    }
}

void require_full(const std::vector<Array>& arrays, std::size_t rows, const std::string& place) {
    for (const Array& array : arrays) {
        if (!array.values.empty() && array.values.size() != rows * array.components) {
            reject_at(place, fmt::format("the array '{}' does not fit the mesh's points or cells",
                                         excerpt(array.name)));
        }
    }
}

/// Whether a mesh covers the domain of the run's first, to within `slack` along each axis.
bool same_domain(const Box& box, const MeshMemory::First& first, const Point& slack) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double allowed = slack.at(axis) + 4 * point_tolerance(box);
        if (std::abs(box.low.at(axis) - first.low.at(axis)) > allowed ||
            std::abs(box.high.at(axis) - first.high.at(axis)) > allowed) {
            return false;
        }
    }
    return true;
}

/// The least distance between two nodes along each axis; 0 where there is one node.
Point least_spacing(const Grid& grid) {
    Point least = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        for (std::size_t i = 1; i < x.size(); ++i) {
            least.at(axis) = std::min(i == 1 ? x[1] - x[0] : least.at(axis), x[i] - x[i - 1]);
        }
    }
    return least;
}

/// A lattice is read as it is, unless the run has had other points in the same domain.
bool may_stay(const Grid& lattice, const Box& box, const Request& request) {
    const std::optional<MeshMemory::First>& first = request.meshes->first;
    const auto near = [&](double a, double b) {
        return std::abs(a - b) <= 4 * point_tolerance(box);
    };
    const auto same_axis = [&](const auto& a, const auto& b) {
        return std::ranges::equal(a, b, near);
    };
    return !request.spec.sample_spacing &&
           (!first || !same_domain(box, *first, {}) ||
            (first->is_lattice && std::ranges::equal(lattice.axes, first->grid.axes, same_axis)));
}

/// The run's grid, if the mesh covers its domain; else one of the mesh's own.
MeshMemory::First grid_for(const Cells& cells, const Request& request) {
    MeshMemory& memory = *request.meshes;
    const Box& box = cells.box();
    Point spacing = fine_spacing(cells);
    if (memory.first && same_domain(box, *memory.first, least_spacing(memory.first->grid))) {
        const Point held = least_spacing(memory.first->grid);
        for (const std::size_t axis : cells.axes()) {
            if (memory.first->is_lattice && spacing.at(axis) < 0.7 * held.at(axis)) {
                reject_at(cells.mesh().place,
                          fmt::format("this mesh is finer than the lattice that the run began on; "
                                      "set sample_spacing = {:.3g} to sample all of them",
                                      spacing.at(axis)));
            }
        }
        return *memory.first;
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double last = memory.last_spacing.value_or(spacing).at(axis);
        // Meshes of one resolution differ a little by chance.
        spacing.at(axis) = request.spec.sample_spacing.value_or(
            last > 0 && last < 0.9 * spacing.at(axis) ? last : spacing.at(axis));
    }
    MeshMemory::First own = {covering_grid(cells, spacing, request.spec.sample_spacing.has_value()),
                             box.low, box.high};
    if (!memory.first) {
        memory.first = own;
    }
    return own;
}

Pieces sampled_pieces(Mesh mesh, const Request& request) {
    const Cells cells(mesh);
    if (request.meshes->only_measures) {
        request.meshes->last_spacing = fine_spacing(cells);
        return {};
    }
    const MeshMemory::First target = grid_for(cells, request);
    const Grid centres = target.is_lattice ? centres_of(target.grid) : target.grid;
    if (request.on_left_out) {
        // To describe a mesh is to show its own values, and that it can be sampled.
        locate(cells, target.grid);
        Pieces pieces = {{mesh.place, target.grid, std::move(mesh.arrays.on_points)},
                         {mesh.place, centres, std::move(mesh.arrays.on_cells), true}};
        return pieces;
    }
    Pieces pieces = {sampled_piece(cells, target.grid, false), sampled_piece(cells, centres, true)};
    if (!target.is_lattice) {
        // Both kinds are now on the same nodes. Where they share a name, the cells' array is meant.
        for (const auto member : {&Piece::arrays, &Piece::cruder}) {
            std::vector<Array>& all = pieces[1].*member;
            for (Array& array : pieces[0].*member) {
                if (std::ranges::count(all, array.name, &Array::name) == 0) {
                    all.push_back(std::move(array));
                }
            }
        }
        pieces.erase(pieces.begin());
    }
    return pieces;
}

} // namespace

void Mesh::append(const Mesh& part) {
    append_arrays(arrays.on_points, part.arrays.on_points, part.place);
    append_arrays(arrays.on_cells, part.arrays.on_cells, part.place);
    for (const double end : part.cell_ends) {
        cell_ends.push_back(end + static_cast<double>(connectivity.size()));
    }
    const std::size_t points_before = points.size() / 3;
    for (const double point : part.connectivity) {
        connectivity.push_back(point + static_cast<double>(points_before));
    }
    cells_were_skipped = cells_were_skipped || part.cells_were_skipped;
    cell_types.insert(cell_types.end(), part.cell_types.begin(), part.cell_types.end());
    points.insert(points.end(), part.points.begin(), part.points.end());
}

Pieces mesh_pieces(Mesh mesh, const Request& request) {
    load_values(mesh.arrays.on_points);
    load_values(mesh.arrays.on_cells);
    const Box box = box_around(mesh);
    require_full(mesh.arrays.on_points, mesh.points.size() / 3, mesh.place);
    require_full(mesh.arrays.on_cells, mesh.cell_ends.size(), mesh.place);
    std::optional<Grid> lattice = lattice_through(mesh.points, point_tolerance(box));
    if (lattice && may_stay(*lattice, box, request)) {
        if (std::optional<GridArrays> arrays = on_lattice(mesh, *lattice, request)) {
            if (!request.meshes->first) {
                request.meshes->first = {*lattice, box.low, box.high, true};
            }
            return rectilinear_pieces(*std::move(lattice), *std::move(arrays), mesh.place);
        }
    }
    if (mesh.cells_were_skipped) {
        request.meshes->needs_cells = true;
        return {};
    }
    return sampled_pieces(std::move(mesh), request);
}

std::optional<Pieces> ordered_mesh_pieces(StoredMesh mesh, const Request& request) {
    // VTK's own arrays mark ghosts.
    const auto needs_loading = [](const Array& array) {
        return !array.values.empty() || (array.run && same_name(array.name.substr(0, 3), "vtk"));
    };
    if (request.on_left_out || std::ranges::any_of(mesh.arrays.on_points, needs_loading) ||
        std::ranges::any_of(mesh.arrays.on_cells, needs_loading)) {
        return std::nullopt;
    }
    const std::optional<NestedRows> points = ordered_points(mesh.points);
    if (!points) {
        return std::nullopt;
    }
    const auto& axes = points->grid.axes;
    const Box box = box_around({mesh.place,
                                {axes[0].front(), axes[1].front(), axes[2].front(), axes[0].back(),
                                 axes[1].back(), axes[2].back()}});
    const auto is_too_fine = [&](double gap) { return gap > 0 && gap <= point_tolerance(box); };
    if (std::ranges::any_of(least_spacing(points->grid), is_too_fine) ||
        !may_stay(points->grid, box, request)) {
        return std::nullopt;
    }
    if (std::ranges::any_of(mesh.arrays.on_cells, &Array::has_values)) {
        const std::optional<NestedRows> cells =
            mesh.cell_ends ? ordered_cells(*points, *mesh.cell_ends, mesh.connectivity)
                           : std::nullopt;
        if (!cells) {
            return std::nullopt;
        }
        cells->lay_out(mesh.arrays.on_cells);
    }
    points->lay_out(mesh.arrays.on_points);
    if (!request.meshes->first) {
        request.meshes->first = {points->grid, box.low, box.high, true};
    }
    return rectilinear_pieces(points->grid, std::move(mesh.arrays), mesh.place);
}

} // namespace phasecheck::readers
