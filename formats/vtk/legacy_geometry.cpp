#include "vtk/legacy_geometry.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace phasecheck::readers {
namespace {

constexpr ScalarType legacy_int = {ScalarType::Kind::signed_integer, 4, true};

/// POLYDATA's cell data is in this order, wherever the lists stand in the file.
constexpr std::array<std::string_view, 4> poly_keywords = {"vertices", "lines", "polygons",
                                                           "triangle_strips"};
constexpr std::array<int, 4> poly_types = {vtk_cell::poly_vertex, vtk_cell::poly_line,
                                           vtk_cell::polygon, vtk_cell::triangle_strip};

} // namespace

LegacyGeometry::LegacyGeometry(InputFile& input, LegacyValues& values)
    : input_(input), values_(values) {
    if (!same_name(values_.word(), "dataset")) {
        input_.reject("after the title there must be ASCII or BINARY, and then DATASET");
    }
    kind_ = lower(values_.word());
    if (kind_ != "structured_points" && kind_ != "rectilinear_grid" && kind_ != "structured_grid" &&
        !is_mesh()) {
        input_.reject(fmt::format("the data set '{}' is not a grid or a mesh that is supported",
                                  excerpt(kind_)));
    }
}

bool LegacyGeometry::read(const std::string& keyword) {
    if (keyword != "points") {
        return is_mesh() ? read_topology(keyword) : read_structure(keyword);
    }
    if (is_mesh() && has_arrays_) {
        input_.reject("POINTS and CELLS must come before the arrays");
    }
    points_ = values_.count(limits::points);
    mesh_.points = values_.read({keyword, 0, 3}, points_, values_.type(), true).values;
    return true;
}

bool LegacyGeometry::read_structure(const std::string& keyword) {
    if (keyword == "dimensions" && counts_[0] == 0) {
        for (std::size_t& count : counts_) {
            count = values_.count(limits::points);
        }
        point_count(counts_, input_.size(), input_.place());
    } else if (keyword == "extent" && counts_[0] == 0) {
        const std::vector<double> ends = values_.numbers(keyword, 6);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double count = ends[2 * axis + 1] - ends[2 * axis] + 1;
            first_[axis] = ends[2 * axis];
            counts_.at(axis) = count >= 1 ? static_cast<std::size_t>(std::min(count, 1e18)) : 0;
        }
        point_count(counts_, input_.size(), input_.place());
    } else if (keyword == "origin") {
        origin_ = values_.numbers(keyword, 3);
    } else if (keyword == "spacing" || keyword == "aspect_ratio") {
        spacing_ = values_.numbers(keyword, 3);
    } else if (keyword == "direction") {
        direction_ = values_.numbers(keyword, 9);
    } else if (keyword.substr(1) == "_coordinates" && keyword[0] >= 'x' && keyword[0] <= 'z') {
        const std::size_t tuples = values_.count(limits::points);
        grid_.axes.at(keyword[0] - 'x') =
            values_.read({keyword}, tuples, values_.type(), true).values;
    } else {
        return false;
    }
    return true;
}

bool LegacyGeometry::read_topology(const std::string& keyword) {
    const auto poly = std::ranges::find(poly_keywords, keyword) - poly_keywords.begin();
    if (kind_ == "polydata" ? poly == std::ssize(poly_keywords)
                            : keyword != "cells" && keyword != "cell_types") {
        return false;
    }
    if (keyword == "cell_types") {
        mesh_.cell_types =
            values_.read({keyword}, values_.count_or_zero(limits::points), legacy_int, true).values;
    } else if (has_arrays_) {
        input_.reject("POINTS and CELLS must come before the arrays");
    } else {
        read_cells(keyword == "cells" ? mesh_ : poly_cells_[static_cast<int>(poly)]);
    }
    return true;
}

/// Version 5 has OFFSETS and CONNECTIVITY. Before it, each cell began with its number of points.
void LegacyGeometry::read_cells(Mesh& cells) {
    const std::size_t stated = values_.count_or_zero(limits::points);
    const std::size_t entries = values_.count_or_zero(limits::values);
    if (!cells.cell_ends.empty()) {
        input_.reject("the cells are listed twice");
    }
    if (!values_.next_line_opens("offsets")) {
        const std::vector<double> list = values_.read({"CELLS"}, entries, legacy_int, true).values;
        for (auto at = list.begin(); at != list.end();) {
            const double corners = *at++;
            if (!(corners >= 0 && corners <= static_cast<double>(list.end() - at))) {
                input_.reject("the list of CELLS is damaged");
            }
            const auto end = at + static_cast<std::ptrdiff_t>(corners);
            cells.connectivity.insert(cells.connectivity.end(), std::exchange(at, end), end);
            cells.cell_ends.push_back(static_cast<double>(cells.connectivity.size()));
        }
        if (list.size() == entries && cells.cell_ends.size() != stated) {
            input_.reject(fmt::format("the list of CELLS holds {} cells, not the {} that it states",
                                      cells.cell_ends.size(), stated));
        }
        cells_ += stated;
        return;
    }
    cells.cell_ends = values_.read({"OFFSETS"}, stated, values_.type(), true).values;
    if (!cells.cell_ends.empty()) {
        cells.cell_ends.erase(cells.cell_ends.begin());
    }
    std::string next = lower(values_.word());
    if (next == "metadata") {
        values_.skip_metadata();
        next = lower(values_.word());
    }
    if (next != "connectivity") {
        input_.reject("CONNECTIVITY must follow OFFSETS");
    }
    cells.connectivity = values_.read({"CONNECTIVITY"}, entries, values_.type(), true).values;
    cells_ += std::max<std::size_t>(stated, 1) - 1;
}

std::size_t LegacyGeometry::size() const {
    if (counts_[0] == 0) {
        input_.reject("DIMENSIONS is missing");
    }
    return counts_[0] * counts_[1] * counts_[2];
}

void LegacyGeometry::require_count(std::string_view what, std::size_t stated,
                                   std::size_t needed) const {
    if (stated != needed) {
        input_.reject(
            fmt::format("{} has {} entries where DIMENSIONS needs {}", what, stated, needed));
    }
}

std::size_t LegacyGeometry::read_tuples(bool on_points) {
    has_arrays_ = true;
    const std::size_t tuples = values_.count_or_zero(limits::points);
    if (!is_mesh()) {
        const std::size_t points = size();
        require_count(on_points ? "POINT_DATA" : "CELL_DATA", tuples,
                      on_points ? points : cell_count(counts_));
    } else if (const std::size_t held = on_points ? points_ : cells_; tuples != held) {
        input_.reject(fmt::format("there are {} values for {} {}", tuples, held,
                                  on_points ? "points" : "cells"));
    }
    return tuples;
}

void LegacyGeometry::add_poly_cells() {
    for (const auto& [kind, cells] : poly_cells_) {
        double begin = 0;
        for (const double end : cells.cell_ends) {
            const double corners = end - std::exchange(begin, end);
            mesh_.cell_ends.push_back(end + static_cast<double>(mesh_.connectivity.size()));
            mesh_.cell_types.push_back(vtk_cell::plainest(
                poly_types.at(kind),
                corners > 0 && corners < 5 ? static_cast<std::size_t>(corners) : 0));
        }
        std::ranges::copy(cells.connectivity, std::back_inserter(mesh_.connectivity));
    }
}

Pieces LegacyGeometry::pieces(GridArrays arrays, const Request& request) {
    const std::string file = input_.path();
    if (is_mesh()) {
        add_poly_cells();
        if (!mesh_.cell_types.empty() && mesh_.cell_types.size() != mesh_.cell_ends.size()) {
            reject_at(file, fmt::format("there are {} CELL_TYPES for {} cells",
                                        mesh_.cell_types.size(), mesh_.cell_ends.size()));
        }
        mesh_.place = file;
        mesh_.arrays = std::move(arrays);
        return mesh_pieces(std::move(mesh_), request);
    }
    if (kind_ == "structured_grid") {
        require_count("POINTS", points_, size());
        return curvilinear_pieces(counts_, split_coordinates(mesh_.points), std::move(arrays),
                                  file);
    }
    if (kind_ == "structured_points") {
        grid_ = image_points(counts_, first_, origin_, spacing_, direction_, file);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        require_count("a list of COORDINATES", grid_.count(axis), counts_.at(axis));
    }
    return rectilinear_pieces(std::move(grid_), std::move(arrays), file);
}

} // namespace phasecheck::readers
