#include "xdmf/xdmf_shape.hpp"

#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

struct XdmfCell {
    std::string_view name;
    std::string_view short_name;
    int code;            ///< in a Mixed topology
    int type;            ///< VTK's, whose order of points XDMF shares
    std::size_t corners; ///< 0 if the file says
};

constexpr std::array<XdmfCell, 20> xdmf_cells = {{
    {"polyvertex", "vertex", 1, vtk_cell::poly_vertex, 0},
    {"polyline", "line", 2, vtk_cell::poly_line, 0},
    {"polygon", "polygon", 3, vtk_cell::polygon, 0},
    {"triangle", "tri", 4, vtk_cell::triangle, 3},
    {"quadrilateral", "quad", 5, vtk_cell::quadrilateral, 4},
    {"tetrahedron", "tet", 6, vtk_cell::tetrahedron, 4},
    {"pyramid", "pyramid", 7, vtk_cell::pyramid, 5},
    {"wedge", "wedge", 8, vtk_cell::wedge, 6},
    {"hexahedron", "hex", 9, vtk_cell::hexahedron, 8},
    {"edge_3", "edge_3", 34, 21, 3},
    {"quadrilateral_9", "quad_9", 35, 28, 9},
    {"triangle_6", "tri_6", 36, 22, 6},
    {"quadrilateral_8", "quad_8", 37, 23, 8},
    {"tetrahedron_10", "tet_10", 38, 24, 10},
    {"pyramid_13", "pyramid_13", 39, 27, 13},
    {"wedge_15", "wedge_15", 40, 26, 15},
    {"wedge_18", "wedge_18", 41, 32, 18},
    {"hexahedron_20", "hex_20", 48, 25, 20},
    {"hexahedron_24", "hex_24", 49, 33, 24},
    {"hexahedron_27", "hex_27", 50, 29, 27},
}};

XdmfNode required_child(const XdmfNode& grid, std::string_view name) {
    const std::optional<XdmfNode> found = grid.child(name);
    if (!found) {
        grid.reject(fmt::format("this Grid has no {}", name));
    }
    return *found;
}

Shape without_ones(Shape shape) {
    std::erase(shape, 1);
    return shape;
}

/// Each cell is its code, its number of points if that varies, and its points.
void read_mixed_cells(const std::vector<double>& list, const XdmfNode& topology, Mesh& mesh) {
    for (auto at = list.begin(); at != list.end();) {
        const double code = *at++;
        const auto* cell =
            std::ranges::find_if(xdmf_cells, [&](const XdmfCell& own) { return own.code == code; });
        if (cell == xdmf_cells.end()) {
            topology.reject(fmt::format("cell {} is of the kind {}, which is not supported",
                                        mesh.cell_ends.size() + 1, code));
        }
        const double corners =
            cell->corners > 0 || at == list.end() ? static_cast<double>(cell->corners) : *at++;
        if (!(corners >= 1 && corners <= static_cast<double>(list.end() - at))) {
            topology.reject("the list of Mixed cells is truncated or damaged");
        }
        const auto count = static_cast<std::ptrdiff_t>(corners);
        mesh.connectivity.insert(mesh.connectivity.end(), at, at + count);
        at += count;
        mesh.cell_ends.push_back(static_cast<double>(mesh.connectivity.size()));
        mesh.cell_types.push_back(vtk_cell::plainest(cell->type, count));
    }
}

} // namespace

XdmfShape::XdmfShape(const XdmfNode& grid)
    : topology_(required_child(grid, "Topology")), geometry_(required_child(grid, "Geometry")),
      layout_(lower(geometry_.attribute("GeometryType", "Type"))) {
    const std::string kind = lower(topology_.attribute("TopologyType", "Type"));
    if (kind.ends_with("mesh")) {
        take_structure(kind);
    }
    take_geometry();
    if (!counts_) {
        take_cells(kind);
    }
}

/// The Dimensions count points, with the slowest index first.
void XdmfShape::take_structure(const std::string& kind) {
    const Shape stated = topology_.counts("Dimensions", "NumberOfElements");
    if (stated.empty() || stated.size() > 3) {
        topology_.reject(fmt::format("a {} needs one to three Dimensions", excerpt(kind)));
    }
    Counts counts = {1, 1, 1};
    std::ranges::reverse_copy(stated, counts.begin());
    points_ = checked_size(stated, topology_.place());
    cells_ = cell_count(counts);
    counts_ = counts;
}

void XdmfShape::take_cells(const std::string& kind) {
    const Shape stated = topology_.counts("NumberOfElements", "Dimensions");
    if (const std::optional<XdmfNode> item = topology_.child("DataItem")) {
        connectivity_.emplace(*item);
    }
    if (kind == "mixed" && connectivity_) {
        if (stated.empty()) {
            Mesh mesh;
            read_mixed_cells(connectivity_->read().values, topology_, mesh);
            cells_ = mesh.cell_ends.size();
        } else {
            cells_ = stated[0];
        }
        return;
    }
    const auto* cell = std::ranges::find_if(xdmf_cells, [&](const XdmfCell& own) {
        return own.name == kind || own.short_name == kind;
    });
    if (cell == xdmf_cells.end() || !topology_.attribute("Order").empty()) {
        topology_.reject(fmt::format("the topology '{}' is not supported{}", excerpt(kind),
                                     cell == xdmf_cells.end() ? "" : " with an Order"));
    }
    cell_type_ = cell->type;
    const std::size_t entries = connectivity_ ? connectivity_->size() : points_;
    const Shape each = topology_.counts("NodesPerElement");
    corners_ = cell->corners > 0                   ? cell->corners
               : !each.empty()                     ? each[0]
               : !stated.empty() && stated[0] > 0  ? entries / stated[0]
               : cell_type_ == vtk_cell::poly_line ? 2
                                                   : 1;
    cells_ = corners_ == 0 ? 0 : entries / corners_;
    // Some writers give the shape of the list here.
    if (cells_ * corners_ != entries ||
        (!stated.empty() && stated[0] != cells_ && element_count(stated) != cells_)) {
        topology_.reject(fmt::format("{} points in its list do not make {} cells of {} points",
                                     entries, stated.empty() ? cells_ : stated[0], corners_));
    }
}

void XdmfShape::take_geometry() {
    layout_ = layout_.empty() ? "xyz" : layout_;
    const auto is_one_of = [&](std::initializer_list<std::string_view> all) {
        return std::ranges::count(all, layout_) > 0;
    };
    const bool by_origin = is_one_of({"origin_dxdydz", "origin_dxdy", "origin_dx"});
    const bool by_axes = is_one_of({"vxvyvz", "vxvy", "vx"});
    const bool interlaced = is_one_of({"xyz", "xy", "x"});
    if (!interlaced && !is_one_of({"x_y_z", "x_y"}) && !(counts_ && (by_origin || by_axes))) {
        geometry_.reject(
            fmt::format("the geometry '{}' is not supported for this topology", excerpt(layout_)));
    }
    dimensions_ = static_cast<std::size_t>(layout_.back() - 'x') + 1;
    coordinates_ = DataItem::all_in(geometry_, by_origin ? 2 : interlaced ? 1 : dimensions_);
    Shape sizes;
    for (const DataItem& item : coordinates_) {
        sizes.push_back(item.size());
    }
    const Shape counts = counts_ ? Shape(counts_->begin(), counts_->end()) : Shape();
    if (!counts_) {
        points_ = sizes[0] / (interlaced ? dimensions_ : 1);
    }
    const auto all_are = [&](std::size_t size) { return sizes == Shape(sizes.size(), size); };
    const bool fits =
        by_origin ? sizes[0] <= 3 && all_are(sizes[0]) &&
                        element_count({counts.begin(), counts.begin() + sizes[0]}) == points_
        : by_axes ? without_ones(sizes) == without_ones(counts)
                  : all_are(points_ * (interlaced ? dimensions_ : 1));
    if (!fits) {
        geometry_.reject(fmt::format(
            "lists of {} values do not give {} points as '{}'{}", fmt::join(sizes, ", "),
            counts_ ? fmt::to_string(fmt::join(counts, " x ")) : "whole", layout_,
            counts_ ? "; the Topology's Dimensions count points along z, y and x, in that order"
                    : ""));
    }
}

void XdmfShape::count(Tally& tally) const {
    tally.add_piece(points_, topology_.place());
    if (cells_ > 0) {
        checked_size({cells_}, topology_.place());
    }
    for (const DataItem& item : coordinates_) {
        tally.add_values(item.size(), item.node().place());
    }
    tally.add_values(connectivity_ ? connectivity_->size() : 0, topology_.place());
}

/// An origin and a spacing are in the order of the Dimensions, as ParaView reads them.
Grid XdmfShape::read_axes() const {
    Grid grid;
    if (layout_.starts_with('v')) {
        for (std::size_t axis = 0; axis < coordinates_.size(); ++axis) {
            grid.axes.at(axis) = coordinates_[axis].read().values;
        }
        return grid;
    }
    const std::vector<double> origin = coordinates_[0].read().values;
    const std::vector<double> spacing = coordinates_[1].read().values;
    for (std::size_t axis = 0; axis < origin.size(); ++axis) {
        const std::size_t own = origin.size() - 1 - axis;
        grid.axes.at(axis) =
            evenly_spaced(counts_.value_or(Counts{}).at(axis), origin[own], spacing[own]);
    }
    return grid;
}

std::vector<double> XdmfShape::read_points() const {
    std::vector<double> points;
    for (std::size_t item = 0; item < coordinates_.size(); ++item) {
        const std::vector<double> values = coordinates_[item].read().values;
        const std::size_t width = coordinates_.size() == 1 ? dimensions_ : 1;
        points.resize(3 * points_);
        for (std::size_t i = 0; i < values.size(); ++i) {
            points[3 * (i / width) + item + i % width] = values[i];
        }
    }
    return points;
}

void XdmfShape::read_cells(Mesh& mesh) const {
    std::vector<double> list =
        connectivity_ ? connectivity_->read().values : evenly_spaced(points_, 0, 1);
    if (cell_type_ == 0) {
        read_mixed_cells(list, topology_, mesh);
        if (mesh.cell_ends.size() != cells_) {
            topology_.reject(fmt::format("its list holds {} cells, not the {} that it states",
                                         mesh.cell_ends.size(), cells_));
        }
    } else {
        const auto corners = static_cast<double>(corners_);
        mesh.connectivity = std::move(list);
        mesh.cell_ends = evenly_spaced(cells_, corners, corners);
        mesh.cell_types.assign(cells_, vtk_cell::plainest(cell_type_, corners_));
    }
    const Shape base = topology_.counts("BaseOffset");
    for (double& point : mesh.connectivity) {
        point -= base.empty() || !connectivity_ ? 0 : static_cast<double>(base[0]);
        if (!(point >= 0 && point < static_cast<double>(points_))) {
            topology_.reject(fmt::format("a cell has the point {}, but there are {}, counted from "
                                         "0 unless BaseOffset says otherwise",
                                         point, points_));
        }
    }
}

GridPart XdmfShape::read() const {
    GridPart part = {{topology_.place()}, counts_};
    if (layout_.starts_with('x')) {
        part.mesh.points = read_points();
    } else {
        part.grid = read_axes();
    }
    if (!counts_) {
        read_cells(part.mesh);
    }
    return part;
}

} // namespace phasecheck::readers
