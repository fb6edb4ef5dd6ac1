// Tecplot ASCII, in POINT or BLOCK form. Zones are times, or pieces of one time.

#include "phasecheck/formats/text.hpp"
#include "pieces/columns.hpp"
#include "pieces/parts.hpp"
#include "pieces/tally.hpp"
#include "tecplot/tecplot_tokens.hpp"
#include "tecplot/tecplot_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

namespace phasecheck::readers {
namespace {

struct Document : TecplotFile {
    CoordinateColumns coordinates = {};
    std::optional<std::size_t> time_variable = {};

    std::string place_of(const TecplotZone& zone) const {
        return fmt::format("{}:{}", name, zone.data.lines_before);
    }
};

void require_limits(const Document& document, const std::vector<std::size_t>& zones,
                    const std::vector<bool>& keep) {
    Tally tally;
    for (const std::size_t index : zones) {
        const TecplotZone& zone = document.zones[index];
        tally.add_piece(zone.size(), document.name);
        tally.add_values(zone.elements ? zone.elements->count * zone.elements->corners : 0,
                         document.name);
        for (std::size_t v = 0; v < keep.size(); ++v) {
            tally.add_values(keep[v] ? zone.values_of(v) : 0, document.name);
        }
    }
}

Pieces load(const Document& document, const std::vector<std::size_t>& zones,
            const Request& request) {
    std::vector<bool> keep;
    for (std::size_t v = 0; v < document.variables.size(); ++v) {
        keep.push_back(document.coordinates.includes(v) ||
                       request.selection.wants(document.variables[v], v + 1));
    }
    require_limits(document, zones, keep);
    InputFile input(document.name);
    Pieces pieces;
    std::optional<Mesh> whole;
    for (const std::size_t index : zones) {
        const TecplotZone& zone = document.zones[index];
        Mesh mesh = {document.place_of(zone)};
        std::vector<Array> variables = read_tecplot_zone(input, document, zone, keep, &mesh);
        for (std::size_t v = 0; v < variables.size(); ++v) {
            if (zone.passive[v] && document.coordinates.includes(v)) {
                variables[v].values.resize(zone.size());
            }
        }
        auto coordinates = document.coordinates.values(variables);
        for (std::size_t v = 0; v < variables.size(); ++v) {
            (zone.on_cells[v] ? mesh.arrays.on_cells : mesh.arrays.on_points)
                .push_back(std::move(variables[v]));
        }
        if (!zone.elements) {
            std::ranges::move(curvilinear_pieces(zone.points, std::move(coordinates),
                                                 std::move(mesh.arrays), mesh.place),
                              std::back_inserter(pieces));
            continue;
        }
        mesh.points = joined_coordinates(coordinates);
        if (whole) {
            whole->append(mesh);
        } else {
            whole = std::move(mesh);
        }
    }
    if (whole) {
        pieces = mesh_pieces(*std::move(whole), request);
    }
    for (Piece& piece : pieces) {
        piece.vector_order = document.coordinates.vector_order;
    }
    return pieces;
}

/// What decides which snapshot a zone belongs to.
struct ZoneMarks {
    std::optional<Time> time;
    std::vector<double> first_point = {};
};

ZoneMarks skim_zone(InputFile& input, const Document& document, const TecplotZone& zone) {
    if (!zone.is_supported()) {
        skip_tecplot_rows(input);
        return {};
    }
    std::vector<bool> keep;
    for (std::size_t v = 0; v < document.variables.size(); ++v) {
        keep.push_back(document.coordinates.includes(v) || document.time_variable == v);
        if (zone.on_cells[v] && document.coordinates.includes(v)) {
            input.reject("a coordinate cannot be CELLCENTERED");
        }
    }
    const std::vector<Array> arrays = read_tecplot_zone(input, document, zone, keep, nullptr);
    ZoneMarks marks = {zone.time};
    for (const auto& column : document.coordinates.along) {
        marks.first_point.push_back(column && !zone.passive[*column] ? arrays[*column].values[0]
                                                                     : 0);
    }
    if (document.time_variable && !zone.passive[*document.time_variable]) {
        const Array& time = arrays[*document.time_variable];
        if (std::ranges::count(time.values, time.values[0]) != std::ssize(time.values)) {
            input.reject(fmt::format("the time '{}' varies within the zone", excerpt(time.name)));
        }
        const double value = time.values[0];
        marks.time = Time{
            {value},
            value == std::round(value) ? 0 : time.precision.rounding().of(value) / std::abs(value)};
    }
    return marks;
}

void find_columns(Document& document, const TecplotZone& first, const InputFile& input,
                  const OutputSpec& spec) {
    document.coordinates = coordinate_columns(document.variables, spec, input.path());
    if (!document.coordinates.any()) {
        input.reject("no variable is named X, Y or Z; set 'x' to the coordinate");
    }
    const bool has_time =
        find_any(document.variables, {"time"}) ||
        (spec.time_scale == 1 && std::ranges::any_of(document.variables, names_a_qualified_time));
    if (!spec.time.empty() || ((!first.time || first.time->in_note) && has_time)) {
        document.time_variable = time_column(document.variables, spec, input.path());
    }
}

/// The zones that hold the solution. Elements of fewer dimensions than others are their boundary.
/// A zone that cannot be read is refused, unless the request lets it be left out.
std::vector<std::size_t> zones_to_read(const Document& document, const Request& request) {
    bool has_ordered = false;
    int dimensions = 0;
    for (const TecplotZone& zone : document.zones) {
        has_ordered = has_ordered || !zone.elements;
        dimensions = std::max(dimensions, zone.elements ? zone.elements->dimensions : 0);
    }
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < document.zones.size(); ++i) {
        const TecplotZone& zone = document.zones[i];
        if (zone.elements && (has_ordered || !zone.is_supported())) {
            const std::string why =
                fmt::format("zone {} is a finite-element zone {}, which is not supported", i + 1,
                            has_ordered ? "among ordered ones" : "of polygons or polyhedra");
            if (!request.on_left_out || (!has_ordered && dimensions == 0)) {
                reject_at(document.place_of(zone), why);
            }
            request.on_left_out(fmt::format("{}: {}", document.place_of(zone), why));
        } else if (!zone.elements || zone.elements->dimensions == dimensions) {
            chosen.push_back(i);
        }
    }
    return chosen;
}

std::vector<Frame> open(InputFile& input, const Request& request) {
    require_own_coordinates(request.spec, input.path());
    const auto document = std::make_shared<Document>(Document{{input.path()}});
    std::vector<ZoneMarks> marks;
    while (auto zone = next_tecplot_zone(input, document->variables, document->zones)) {
        if (marks.empty()) {
            find_columns(*document, *zone, input, request.spec);
        }
        marks.push_back(skim_zone(input, *document, *zone));
        document->zones.push_back(*std::move(zone));
        require_snapshot_limit(document->zones.size(), document->name);
    }
    std::vector<std::vector<std::size_t>> groups;
    std::map<double, std::size_t> group_at_time;
    for (const std::size_t zone : zones_to_read(*document, request)) {
        const ZoneMarks& own = marks[zone];
        // Without a stated time, a new snapshot begins where the grid begins again.
        std::size_t group = groups.size();
        if (own.time && !own.time->in_note) {
            group = group_at_time.try_emplace(own.time->number.value, group).first->second;
        } else if (!groups.empty() && own.first_point != marks[groups.back()[0]].first_point) {
            --group;
        }
        groups.resize(std::max(groups.size(), group + 1));
        groups[group].push_back(zone);
        require_piece_limit(groups[group].size(), document->name);
    }
    std::vector<Frame> frames;
    frames.reserve(groups.size());
    for (const std::vector<std::size_t>& zones : groups) {
        frames.push_back({marks[zones[0]].time,
                          [document, &request, zones] { return load(*document, zones, request); }});
    }
    return frames;
}

/// A table may have a title too, so the mark of Tecplot is a line that opens with VARIABLES.
bool recognises(std::string_view start) {
    const std::string text = lower(start);
    for (std::size_t at = 0; at < text.size();
         at = std::min(text.find_first_of("\r\n", at), text.size()) + 1) {
        const std::string_view line = trim(std::string_view(text).substr(at));
        if (line.starts_with("variables") && trim(line.substr(9)).starts_with('=')) {
            return true;
        }
    }
    return false;
}

} // namespace

Format tecplot_format() {
    return {"Tecplot", recognises, open};
}

} // namespace phasecheck::readers
