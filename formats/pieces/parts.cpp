#include "pieces/parts.hpp"

#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

std::size_t hash_of_points(const GridPart& part) {
    std::size_t hash = 0;
    const auto add = [&](const std::vector<double>& all) {
        for (std::size_t i = 0; i < all.size(); i += 1 + all.size() / 64) {
            hash = hash * 31 + std::hash<double>()(all[i]);
        }
    };
    add(part.mesh.points);
    if (part.grid) {
        std::ranges::for_each(part.grid->axes, add);
    }
    return hash;
}

bool have_one_geometry(const GridPart& a, const GridPart& b) {
    return a.counts == b.counts && a.grid.has_value() == b.grid.has_value() &&
           (!a.grid || !b.grid || a.grid->axes == b.grid->axes) && a.mesh.points == b.mesh.points &&
           a.mesh.connectivity == b.mesh.connectivity && a.mesh.cell_ends == b.mesh.cell_ends;
}

void share_arrays(std::vector<Array>& held, std::vector<Array>& added, const std::string& place) {
    const auto agree = [](double x, double y) {
        return x == y || (std::isnan(x) && std::isnan(y));
    };
    for (Array& array : added) {
        const auto same = std::ranges::find(held, array.name, &Array::name);
        if (same == held.end()) {
            held.push_back(std::move(array));
        } else if (!same->has_values()) {
            *same = std::move(array);
        } else if (array.has_values() &&
                   !std::ranges::equal(loaded(*same).values, loaded(array).values, agree)) {
            reject_at(place, fmt::format("'{}' is given twice for one time and the same points, "
                                         "with other values",
                                         excerpt(array.name)));
        }
    }
}

/// What a mesh holds values of, in any order.
std::vector<std::string> fields_held(const Mesh& mesh) {
    std::vector<std::string> names;
    for (const bool on_cells : {false, true}) {
        for (const Array& array : on_cells ? mesh.arrays.on_cells : mesh.arrays.on_points) {
            if (!array.values.empty()) {
                names.push_back(fmt::format("{} {}", on_cells, array.name));
            }
        }
    }
    std::ranges::sort(names);
    return names;
}

/// Gives a partition the list of arrays that the first one has.
void order_like(const std::vector<Array>& first, std::vector<Array>& own) {
    std::vector<Array> ordered;
    for (const Array& array : first) {
        const auto same = std::ranges::find(own, array.name, &Array::name);
        ordered.push_back(array.values.empty() || same == own.end()
                              ? Array{array.name, array.number, array.components}
                              : std::move(*same));
    }
    own = std::move(ordered);
}

} // namespace

int vtk_cell::plainest(int type, std::size_t points) {
    if (type == polygon && (points == 3 || points == 4)) {
        return points == 3 ? triangle : quadrilateral;
    }
    if (type == poly_line && points == 2) {
        return line;
    }
    return type == poly_vertex && points == 1 ? vertex : type;
}

std::vector<double> joined_coordinates(const std::array<std::vector<double>, 3>& coordinates) {
    std::vector<double> points(
        3 * std::max({coordinates[0].size(), coordinates[1].size(), coordinates[2].size()}));
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t i = 0; i < coordinates.at(axis).size(); ++i) {
            points[3 * i + axis] = coordinates.at(axis)[i];
        }
    }
    return points;
}

Grid image_points(const Counts& points, const std::vector<double>& first,
                  const std::vector<double>& origin, const std::vector<double>& spacing,
                  const std::vector<double>& direction, const std::string& place) {
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!(std::abs(std::abs(direction.at(4 * axis)) - 1) < 1e-9)) {
            reject_at(place, "the image is rotated by its Direction, which is not supported");
        }
        const double step = spacing.at(axis) * direction[4 * axis];
        grid.axes.at(axis) =
            evenly_spaced(points.at(axis), origin.at(axis) + first.at(axis) * step, step);
    }
    return grid;
}

void GridParts::add(GridPart part) {
    if (!part.grid && !part.counts) {
        load_values(part.mesh.arrays.on_points);
        load_values(part.mesh.arrays.on_cells);
    }
    const std::size_t hash = hash_of_points(part);
    const auto alike = by_hash_.equal_range(hash);
    for (auto entry = alike.first; entry != alike.second; ++entry) {
        if (GridPart& held = parts_[entry->second]; have_one_geometry(held, part)) {
            share_arrays(held.mesh.arrays.on_points, part.mesh.arrays.on_points, part.mesh.place);
            share_arrays(held.mesh.arrays.on_cells, part.mesh.arrays.on_cells, part.mesh.place);
            return;
        }
    }
    by_hash_.emplace(hash, parts_.size());
    parts_.push_back(std::move(part));
}

Pieces GridParts::take(const Request& request) {
    Pieces pieces;
    const auto keep = [&](Pieces added) { std::ranges::move(added, std::back_inserter(pieces)); };
    std::map<std::vector<std::string>, Mesh> meshes;
    for (GridPart& part : parts_) {
        Mesh& own = part.mesh;
        if (part.grid) {
            keep(rectilinear_pieces(*std::move(part.grid), std::move(own.arrays), own.place));
        } else if (part.counts) {
            keep(curvilinear_pieces(*part.counts, split_coordinates(own.points),
                                    std::move(own.arrays), own.place));
        } else if (auto fields = fields_held(own); !meshes.contains(fields)) {
            meshes.emplace(std::move(fields), std::move(own));
        } else {
            Mesh& whole = meshes.at(fields);
            order_like(whole.arrays.on_points, own.arrays.on_points);
            order_like(whole.arrays.on_cells, own.arrays.on_cells);
            whole.append(own);
        }
        part = {};
    }
    for (auto& entry : meshes) {
        keep(mesh_pieces(std::move(entry.second), request));
    }
    return pieces;
}

} // namespace phasecheck::readers
