#include "tecplot/tecplot_values.hpp"

#include "phasecheck/formats/limits.hpp"
#include "pieces/parts.hpp"
#include "pieces/words.hpp"
#include "tecplot/tecplot_tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace phasecheck::readers {
namespace {

/// Tecplot writes a triangle as a quadrilateral, and any solid as a brick, by repeating corners.
void add_element(std::vector<double>& at, int type, Mesh& mesh) {
    if (type == vtk_cell::quadrilateral && (at[3] == at[2] || at[3] == at[0])) {
        at.pop_back();
        type = vtk_cell::triangle;
    } else if (type == vtk_cell::hexahedron && std::count(at.begin() + 4, at.end(), at[4]) == 4) {
        type = at[2] == at[3] ? vtk_cell::tetrahedron : vtk_cell::pyramid;
        at.erase(at.begin() + (type == vtk_cell::pyramid ? 4 : 3), at.end() - 1);
    } else if (type == vtk_cell::hexahedron && at[2] == at[3] && at[6] == at[7]) {
        at = {at[0], at[2], at[1], at[4], at[6], at[5]};
        type = vtk_cell::wedge;
    } else if (type == vtk_cell::hexahedron && at[4] == at[5] && at[6] == at[7]) {
        at = {at[0], at[1], at[4], at[3], at[2], at[6]};
        type = vtk_cell::wedge;
    }
    for (const double node : at) {
        mesh.connectivity.push_back(node - 1);
    }
    mesh.cell_ends.push_back(static_cast<double>(mesh.connectivity.size()));
    mesh.cell_types.push_back(type);
}

void read_connectivity(Words& words, const InputFile& input, const TecplotElements& elements,
                       std::size_t nodes, Mesh* cells) {
    Array corners = {"the list of elements"};
    for (std::size_t i = 0; i < elements.count; ++i) {
        corners.values.clear();
        while (corners.values.size() < elements.corners) {
            words.read_value(corners, true);
            const double node = corners.values.back();
            if (!(node >= 1 && node <= static_cast<double>(nodes)) || node != std::round(node)) {
                input.reject(fmt::format("an element has the node {}, but the nodes are 1 to {}",
                                         node, nodes));
            }
        }
        if (cells != nullptr) {
            add_element(corners.values, elements.type, *cells);
        }
    }
}

/// What a zone holds itself.
std::vector<Array> read_own_values(InputFile& input, const TecplotFile& file,
                                   const TecplotZone& zone, const std::vector<bool>& keep,
                                   Mesh* cells) {
    input.seek(zone.data);
    Words words(input, true);
    std::vector<Array> arrays;
    std::vector<std::size_t> own;
    for (std::size_t v = 0; v < file.variables.size(); ++v) {
        arrays.push_back({file.variables[v], v + 1});
        if (zone.shared_from[v] == 0 && !zone.passive[v]) {
            own.push_back(v);
        }
    }
    if (zone.size() * own.size() > limits::values) {
        input.reject(fmt::format("the zone has more values than the limit of {}", limits::values));
    }
    if (zone.in_blocks) {
        for (const std::size_t v : own) {
            for (std::size_t left = zone.values_of(v); left > 0; --left) {
                words.read_value(arrays[v], keep[v]);
            }
        }
    } else {
        for (std::size_t i = 0; i < zone.size() * own.size(); ++i) {
            const std::size_t v = own[i % own.size()];
            words.read_value(arrays[v], keep[v]);
        }
    }
    if (zone.elements && zone.elements->shared_from == 0) {
        read_connectivity(words, input, *zone.elements, zone.size(), cells);
    }
    if (!words.next_on_line().empty()) {
        input.reject(fmt::format("the zone has more values than its {} call for",
                                 zone.elements ? "NODES and ELEMENTS" : "I, J and K"));
    }
    if (zone.has_face_neighbours) {
        skip_tecplot_rows(input);
    }
    return arrays;
}

} // namespace

std::vector<Array> read_tecplot_zone(InputFile& input, const TecplotFile& file,
                                     const TecplotZone& zone, const std::vector<bool>& keep,
                                     Mesh* cells) {
    std::vector<Array> arrays = read_own_values(input, file, zone, keep, cells);
    const Position end = input.position();
    const std::size_t of_cells = zone.elements && cells != nullptr ? zone.elements->shared_from : 0;
    std::map<std::size_t, std::vector<bool>> taken;
    if (of_cells > 0) {
        taken[of_cells].resize(keep.size());
    }
    for (std::size_t v = 0; v < arrays.size(); ++v) {
        if (const std::size_t source = zone.shared_from[v]; source > 0 && keep[v]) {
            taken[source].resize(keep.size());
            taken[source][v] = true;
        }
    }
    for (const auto& [source, wanted] : taken) {
        std::vector<Array> theirs = read_own_values(input, file, file.zones[source - 1], wanted,
                                                    source == of_cells ? cells : nullptr);
        for (std::size_t v = 0; v < arrays.size(); ++v) {
            if (wanted[v]) {
                arrays[v] = std::move(theirs[v]);
            }
        }
    }
    input.seek(end);
    return arrays;
}

} // namespace phasecheck::readers
