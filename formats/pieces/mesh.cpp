#include "pieces/mesh.hpp"

#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

[[noreturn]] void reject_mesh(const std::string& place, std::string_view reason) {
    reject_at(
        place,
        fmt::format("this unstructured grid is not a lattice: {}. Resample it to an image (.vti) "
                    "or a rectilinear grid (.vtr)",
                    reason));
}

bool is_ghost_type(const Array& array) {
    return same_name(array.name, "vtkGhostType");
}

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

Grid lattice_through(const std::vector<double>& points, const std::string& place) {
    if (points.empty() ||
        !std::ranges::all_of(points, [](double x) { return std::abs(x) < 1e150; })) {
        reject_at(place, "the mesh has no points, or a coordinate is not finite");
    }
    std::array<std::vector<double>, 3> coordinates = split_coordinates(points);
    double extent = 0;
    for (const std::vector<double>& own : coordinates) {
        extent = std::max(extent, std::ranges::max(own) - std::ranges::min(own));
    }
    Grid grid;
    double size = 3;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        // A mesher's points are off by a few roundings, which may be those of Float32.
        grid.axes.at(axis) =
            distinct_coordinates(std::move(coordinates.at(axis)), 0x1p-22 * extent);
        size *= static_cast<double>(grid.count(axis));
    }
    if (size > static_cast<double>(points.size())) {
        reject_mesh(place,
                    fmt::format("its {} points have {} x {} x {} different coordinates",
                                points.size() / 3, grid.count(0), grid.count(1), grid.count(2)));
    }
    return grid;
}

Counts lattice_position(const Grid& grid, const std::vector<double>& points, std::size_t point) {
    return {coordinate_index(grid.axes[0], points[3 * point]),
            coordinate_index(grid.axes[1], points[3 * point + 1]),
            coordinate_index(grid.axes[2], points[3 * point + 2])};
}

/// Where each cell lies among the lattice's own. Nothing unless each is one of those.
std::optional<std::vector<std::size_t>> cell_places(const Mesh& mesh, const Grid& grid) {
    const auto cells_along = [&](std::size_t axis) {
        return std::max<std::size_t>(grid.count(axis) - 1, 1);
    };
    std::vector<std::size_t> places;
    const std::size_t points = mesh.points.size() / 3;
    std::size_t next = 0;
    for (const double end : mesh.cell_ends) {
        if (!(end > static_cast<double>(next) &&
              end <= static_cast<double>(mesh.connectivity.size()))) {
            reject_at(mesh.place, "the offsets of the cells are damaged");
        }
        const std::size_t corners = static_cast<std::size_t>(end) - next;
        Counts low = {grid.count(0), grid.count(1), grid.count(2)};
        Counts high = {};
        for (; next < static_cast<std::size_t>(end); ++next) {
            const double point = mesh.connectivity[next];
            if (!(point >= 0 && point < static_cast<double>(points))) {
                reject_at(mesh.place, "a cell names a point that the mesh does not have");
            }
            const Counts at = lattice_position(grid, mesh.points, static_cast<std::size_t>(point));
            for (std::size_t axis = 0; axis < 3; ++axis) {
                low.at(axis) = std::min(low.at(axis), at.at(axis));
                high.at(axis) = std::max(high.at(axis), at.at(axis));
            }
        }
        std::size_t of_a_box = 1;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t width = grid.count(axis) > 1 ? 1 : 0;
            of_a_box *= high.at(axis) == low.at(axis) + width ? 1 + width : 0;
        }
        if (corners != of_a_box || corners == 0) {
            return std::nullopt;
        }
        places.push_back(low[0] + cells_along(0) * (low[1] + cells_along(1) * low[2]));
    }
    return places;
}

/// Moves the values to their places. Copies of a point must agree, unless VTK marks them as ghosts.
void put_in_place(std::vector<Array>& arrays, const std::vector<std::size_t>& places,
                  std::size_t size, const std::string& place) {
    const auto marks = std::ranges::find_if(arrays, is_ghost_type);
    const std::vector<double> ghosts =
        marks == arrays.end() ? std::vector<double>() : marks->values;
    const auto is_ghost = [&](std::size_t row) { return row < ghosts.size() && ghosts[row] != 0; };
    std::vector<std::size_t> source(size, places.size());
    for (std::size_t row = 0; row < places.size(); ++row) {
        std::size_t& held = source[places[row]];
        held = held == places.size() || (is_ghost(held) && !is_ghost(row)) ? row : held;
    }
    if (const auto holes = std::ranges::count(source, places.size()); holes > 0) {
        reject_mesh(place, fmt::format("{} of the lattice's {} places have no value", holes, size));
    }
    for (Array& array : arrays) {
        const std::size_t width = array.components;
        std::vector<double> placed(array.values.empty() ? 0 : size * width);
        for (std::size_t i = 0; i < array.values.size(); ++i) {
            const std::size_t row = i / width;
            const double kept = array.values[source[places[row]] * width + i % width];
            const double value = is_ghost(row) ? kept : array.values[i];
            double& target = placed[places[row] * width + i % width];
            if (std::abs(value - kept) > 1e-5 * std::abs(kept) + 1e-14) {
                reject_mesh(place, fmt::format("'{}' is both {} and {} in one place",
                                               excerpt(array.name), kept, value));
            }
            target = !std::isfinite(target) ? target : std::isfinite(value) ? kept : value;
        }
        array.values = std::move(placed);
    }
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
    cell_types.insert(cell_types.end(), part.cell_types.begin(), part.cell_types.end());
    points.insert(points.end(), part.points.begin(), part.points.end());
}

Pieces mesh_pieces(Mesh mesh, const Request& request) {
    Grid grid = lattice_through(mesh.points, mesh.place);
    std::vector<std::size_t> places;
    for (std::size_t point = 0; point < mesh.points.size() / 3; ++point) {
        const Counts at = lattice_position(grid, mesh.points, point);
        places.push_back(grid.index(at[0], at[1], at[2]));
    }
    put_in_place(mesh.arrays.on_points, places, grid.size(), mesh.place);

    std::vector<Array>& on_cells = mesh.arrays.on_cells;
    const auto is_field = [](const Array& array) {
        return !array.values.empty() && !is_ghost_type(array);
    };
    if (std::ranges::none_of(on_cells, is_field)) {
        std::erase_if(on_cells, is_ghost_type);
    } else if (const auto cells = cell_places(mesh, grid)) {
        put_in_place(on_cells, *cells, cell_count({grid.count(0), grid.count(1), grid.count(2)}),
                     mesh.place);
    } else if (request.on_left_out && !mesh.arrays.on_points.empty()) {
        request.on_left_out(mesh.place +
                            ": it has cell data on cells that are not the lattice's boxes");
        on_cells.clear();
    } else {
        reject_mesh(mesh.place, "its cell data is on cells that are not boxes, such as triangles");
    }
    return rectilinear_pieces(std::move(grid), std::move(mesh.arrays), mesh.place);
}

} // namespace phasecheck::readers
