// The Attributes of XDMF's uniform Grids, put on their points and cells.

#include "xdmf/xdmf_grids.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "xdmf/xdmf_shape.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// FEniCS writes a checkpoint so: for each cell, a list of places in a vector of values.
bool is_element_function(const XdmfNode& attribute) {
    return same_name(attribute.attribute("ItemType"), "FiniteElementFunction");
}

struct XdmfField {
    Array array;
    bool on_cells = false;
    std::vector<DataItem> items = {}; ///< none if it is not to be read
};

void plan_element_function(const XdmfNode& node, const XdmfShape& shape, XdmfField& field) {
    const std::string_view family = node.attribute("ElementFamily");
    const std::string_view degree = node.attribute("ElementDegree");
    const std::string_view cell = node.attribute("ElementCell");
    const std::string type = lower(node.attribute("AttributeType"));
    field.on_cells = degree == "0";
    const bool at_corners =
        family == "CG" && (cell == "interval" || cell == "triangle" || cell == "tetrahedron");
    if ((!field.on_cells && !at_corners) || (type != "scalar" && type != "vector")) {
        node.reject(fmt::format("the {} '{}' has elements {}{} on a {}, which is not supported; "
                                "write it with XDMFFile.write",
                                excerpt(type), excerpt(field.array.name), excerpt(family),
                                excerpt(degree), excerpt(cell)));
    }
    field.array.components = type == "vector" ? shape.dimensions() : 1;
    field.items = DataItem::all_in(node, 2);
}

void plan_values(const XdmfNode& node, const XdmfShape& shape, XdmfField& field) {
    std::vector<DataItem> items = DataItem::all_in(node, 1);
    const Shape& own = items[0].shape();
    const std::size_t tuples = field.on_cells ? shape.cells() : shape.points();
    const std::size_t width = tuples == 0 ? 1 : items[0].size() / tuples;
    const std::string type = lower(node.attribute("AttributeType", "Type"));
    const bool is_flat = own.size() == 1 && !type.empty() && type != "scalar";
    if (width * tuples != items[0].size() || (width != 1 && width != own.back() && !is_flat)) {
        node.reject(fmt::format("'{}' has ({}) values, which do not fit the grid's {} points and "
                                "{} cells; check its Center, and that components come last",
                                excerpt(field.array.name), fmt::join(own, ", "), shape.points(),
                                shape.cells()));
    }
    if (width == 0 || width > limits::arrays) {
        node.reject(
            fmt::format("its components are not from 1 to the limit of {}", limits::arrays));
    }
    field.array.components = width;
    field.items = std::move(items);
}

std::vector<XdmfField> plan_fields(const XdmfNode& grid, const XdmfShape& shape,
                                   const Request& request) {
    std::vector<XdmfField> fields;
    for (const XdmfNode& node : grid.children("Attribute")) {
        if (!is_xdmf_field(node)) {
            continue;
        }
        if (fields.size() == limits::arrays) {
            grid.reject(fmt::format("more arrays than the limit of {}", limits::arrays));
        }
        XdmfField field = {{valid_utf8(node.attribute("Name"))},
                           same_name(node.attribute("Center"), "Cell")};
        try {
            if (request.selection.wants(field.array.name)) {
                (is_element_function(node) ? plan_element_function : plan_values)(node, shape,
                                                                                  field);
            }
        } catch (const InputError& error) {
            if (!request.on_left_out) {
                throw;
            }
            request.on_left_out(error.what());
        }
        fields.push_back(std::move(field));
    }
    return fields;
}

/// A cell lists each component in turn, and for each its corners first.
Array read_element_function(const XdmfField& field, const Mesh& mesh) {
    const XdmfNode& node = field.items[0].node();
    const std::vector<double> places = field.items[0].read().values;
    const Array stored = field.items[1].read();
    const std::size_t width = field.array.components;
    const std::size_t cells = mesh.cell_ends.size();
    const std::size_t corners = field.on_cells || cells == 0 ? 1 : mesh.connectivity.size() / cells;
    const std::size_t each = cells == 0 ? 0 : places.size() / cells / width;
    if (each * cells * width != places.size() || each < corners || (field.on_cells && each > 1)) {
        node.reject("this function's list of places does not fit the cells");
    }
    const std::size_t size = (field.on_cells ? cells : mesh.points.size() / 3) * width;
    std::vector<double> place_of(size, -1);
    for (std::size_t i = 0; i < cells * corners * width; ++i) {
        const std::size_t cell = i / width / corners;
        const std::size_t row =
            field.on_cells ? cell : static_cast<std::size_t>(mesh.connectivity[i / width]);
        const double place = places[(cell * width + i % width) * each + i / width % corners];
        double& held = place_of[row * width + i % width];
        if (held != -1 && held != place) {
            node.reject("the cells give this function two values at one point");
        }
        held = place;
    }
    Array array = {.name = {}, .precision = stored.precision};
    for (const double place : place_of) {
        if (!(place >= 0 && place < static_cast<double>(stored.values.size()))) {
            node.reject("this function lacks a value for a point or a cell");
        }
        array.values.push_back(stored.values[static_cast<std::size_t>(place)]);
    }
    return array;
}

struct PlannedGrid {
    XdmfShape shape;
    std::vector<XdmfField> fields;

    void count(Tally& tally) const {
        shape.count(tally);
        for (const XdmfField& field : fields) {
            for (const DataItem& item : field.items) {
                tally.add_values(item.size(), item.node().place());
            }
        }
    }

    GridPart read() const {
        GridPart part = shape.read();
        for (const XdmfField& field : fields) {
            Array array = field.items.empty()       ? Array()
                          : field.items.size() == 1 ? field.items[0].locate()
                                                    : read_element_function(field, part.mesh);
            array.name = field.array.name;
            array.components = field.array.components;
            GridArrays& arrays = part.mesh.arrays;
            (field.on_cells ? arrays.on_cells : arrays.on_points).push_back(std::move(array));
        }
        return part;
    }
};

} // namespace

bool is_xdmf_field(const XdmfNode& attribute) {
    const std::string centre = lower(attribute.attribute("Center"));
    return centre.empty() || centre == "node" || centre == "cell" || is_element_function(attribute);
}

Pieces read_xdmf_grids(const std::vector<XdmfNode>& grids, const Request& request) {
    std::vector<PlannedGrid> planned;
    std::vector<std::string> names;
    Tally tally;
    for (const XdmfNode& grid : grids) {
        bool is_needed = false;
        for (const XdmfNode& node : grid.children("Attribute")) {
            const std::string name = valid_utf8(node.attribute("Name"));
            is_needed = is_needed || (is_xdmf_field(node) && request.selection.wants(name));
            if (is_xdmf_field(node) && names.size() < limits::arrays &&
                std::ranges::count(names, name) == 0) {
                names.push_back(name);
            }
        }
        if (!is_needed) {
            continue;
        }
        XdmfShape shape(grid);
        if (shape.points() > 0) { // a process may have none
            std::vector<XdmfField> fields = plan_fields(grid, shape, request);
            planned.push_back({std::move(shape), std::move(fields)});
            planned.back().count(tally);
        }
    }
    if (planned.empty()) { // so that the message can list what there is
        Piece piece = {grids.at(0).place()};
        for (const std::string& name : names) {
            piece.arrays.push_back({name});
        }
        return {piece};
    }
    GridParts parts;
    for (const PlannedGrid& grid : planned) {
        parts.add(grid.read());
    }
    return parts.take(request);
}

} // namespace phasecheck::readers
