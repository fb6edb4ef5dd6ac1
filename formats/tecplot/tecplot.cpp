// Tecplot ASCII with ordered zones, in POINT or BLOCK form. Zones are times, or pieces of one time.

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/columns.hpp"
#include "pieces/words.hpp"
#include "tecplot/tecplot_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

namespace phasecheck::readers {
namespace {

struct Document {
    std::string file;
    std::vector<std::string> variables;
    std::vector<TecplotZone> zones = {};
    CoordinateColumns coordinates = {};
    std::optional<std::size_t> time_variable = {};
};

/// The variables that a zone holds itself, with the values of those to `keep`.
std::vector<Array> read_own(InputFile& input, const Document& document, const TecplotZone& zone,
                            const std::vector<bool>& keep) {
    input.seek(zone.data);
    Words words(input, true);
    std::vector<Array> arrays;
    std::vector<std::size_t> own;
    for (std::size_t v = 0; v < document.variables.size(); ++v) {
        arrays.push_back({document.variables[v], v + 1});
        if (zone.shared_from[v] == 0) {
            own.push_back(v);
        }
    }
    const std::size_t points = zone.points[0] * zone.points[1] * zone.points[2];
    if (points * own.size() > limits::values) {
        input.reject(fmt::format("the zone has more values than the limit of {}", limits::values));
    }
    if (zone.in_blocks) {
        for (const std::size_t v : own) {
            for (auto left = zone.on_cells[v] ? cell_count(zone.points) : points; left > 0;
                 --left) {
                words.read_value(arrays[v], keep[v]);
            }
        }
    } else {
        for (std::size_t i = 0; i < points * own.size(); ++i) {
            const std::size_t v = own[i % own.size()];
            words.read_value(arrays[v], keep[v]);
        }
    }
    if (!words.next_on_line().empty()) {
        input.reject("the zone has more values than its I, J and K call for");
    }
    return arrays;
}

/// All variables of a zone. Leaves `input` at the end of the zone.
std::vector<Array> read_zone(InputFile& input, const Document& document, const TecplotZone& zone,
                             const std::vector<bool>& keep) {
    std::vector<Array> arrays = read_own(input, document, zone, keep);
    const Position end = input.position();
    std::map<std::size_t, std::vector<Array>> sources;
    for (std::size_t v = 0; v < arrays.size(); ++v) {
        if (const std::size_t source = zone.shared_from[v]; source > 0 && keep[v]) {
            if (!sources.contains(source)) {
                sources[source] = read_own(input, document, document.zones[source - 1], keep);
            }
            arrays[v] = std::move(sources[source][v]);
        }
    }
    input.seek(end);
    return arrays;
}

Pieces load(const Document& document, const std::vector<std::size_t>& zones,
            const Selection& selection) {
    std::vector<bool> keep;
    for (std::size_t v = 0; v < document.variables.size(); ++v) {
        keep.push_back(document.coordinates.includes(v) ||
                       selection.wants(document.variables[v], v + 1));
    }
    std::size_t points = 0;
    for (const std::size_t index : zones) {
        const Counts& counts = document.zones[index].points;
        points = checked_size({points + counts[0] * counts[1] * counts[2]}, document.file);
    }
    require_value_limit(points *
                            static_cast<std::size_t>(std::count(keep.begin(), keep.end(), true)),
                        document.file);
    InputFile input(document.file);
    Pieces pieces;
    for (const std::size_t index : zones) {
        const TecplotZone& zone = document.zones[index];
        const std::string place = fmt::format("{}:{}", document.file, zone.data.lines_before);
        std::vector<Array> variables = read_zone(input, document, zone, keep);
        auto coordinates = document.coordinates.values(variables);
        GridArrays arrays;
        for (std::size_t v = 0; v < variables.size(); ++v) {
            (zone.on_cells[v] ? arrays.on_cells : arrays.on_points)
                .push_back(std::move(variables[v]));
        }
        for (Piece& piece :
             curvilinear_pieces(zone.points, std::move(coordinates), std::move(arrays), place)) {
            piece.vector_order = document.coordinates.vector_order;
            pieces.push_back(std::move(piece));
        }
    }
    return pieces;
}

/// What decides which snapshot a zone belongs to.
struct ZoneMarks {
    std::optional<Time> time;
    std::vector<double> first_point = {};
};

ZoneMarks skim_zone(InputFile& input, const Document& document, const TecplotZone& zone) {
    std::vector<bool> keep;
    for (std::size_t v = 0; v < document.variables.size(); ++v) {
        keep.push_back(document.coordinates.includes(v) || document.time_variable == v);
        if (zone.on_cells[v] && document.coordinates.includes(v)) {
            input.reject("a coordinate cannot be CELLCENTERED");
        }
    }
    const std::vector<Array> arrays = read_zone(input, document, zone, keep);
    ZoneMarks marks = {zone.time};
    for (const auto& column : document.coordinates.along) {
        marks.first_point.push_back(column ? arrays[*column].values[0] : 0);
    }
    if (document.time_variable) {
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

/// The next ordered zone. Finite-element zones before it are refused, unless the request lets
/// them be left out and the file has an ordered zone too.
std::optional<TecplotZone> next_ordered_zone(InputFile& input, Document& document,
                                             const Request& request) {
    auto zone = next_tecplot_zone(input, document.variables, document.zones);
    if (!zone || zone->ordered) {
        return zone;
    }
    const bool is_first = document.zones.empty();
    const std::string place = input.place();
    const std::string why = fmt::format("zone {} is a finite-element zone, an unstructured grid; "
                                        "only ordered zones (I, J, K) are supported",
                                        document.zones.size() + 1);
    if (!request.on_left_out) {
        reject_at(place, why);
    }
    while (zone && !zone->ordered) {
        document.zones.push_back(*std::move(zone)); // VARSHARELIST counts it
        require_snapshot_limit(document.zones.size(), document.file);
        skip_tecplot_rows(input);
        zone = next_tecplot_zone(input, document.variables, document.zones);
    }
    if (is_first && !zone) {
        reject_at(place, why);
    }
    request.on_left_out(fmt::format("{}: {}", place, why));
    return zone;
}

std::vector<Frame> open(InputFile& input, const Request& request) {
    const OutputSpec& spec = request.spec;
    require_own_coordinates(spec, input.path());
    const auto document = std::make_shared<Document>(Document{input.path(), {}});
    std::vector<ZoneMarks> marks;
    std::vector<std::vector<std::size_t>> groups;
    std::map<double, std::size_t> group_at_time;
    while (auto zone = next_ordered_zone(input, *document, request)) {
        if (groups.empty()) {
            document->coordinates = coordinate_columns(document->variables, spec, input.path());
            if (!document->coordinates.any()) {
                input.reject("no variable is named X, Y or Z; set 'x' to the coordinate");
            }
            const bool has_time =
                find_any(document->variables, {"time"}) ||
                (spec.time_scale == 1 &&
                 std::ranges::any_of(document->variables, names_a_qualified_time));
            if (!spec.time.empty() || (!zone->time && has_time)) {
                document->time_variable = time_column(document->variables, spec, input.path());
            }
        }
        ZoneMarks own = skim_zone(input, *document, *zone);
        // Without a stated time, a new snapshot begins where the grid begins again.
        std::size_t group = groups.size();
        if (own.time && !own.time->in_note) {
            group = group_at_time.try_emplace(own.time->number.value, group).first->second;
        } else if (!groups.empty() && own.first_point != marks.back().first_point) {
            --group;
        }
        if (group == groups.size()) {
            groups.emplace_back();
            marks.push_back(std::move(own));
        }
        groups[group].push_back(document->zones.size());
        require_piece_limit(groups[group].size(), document->file);
        document->zones.push_back(*std::move(zone));
        require_snapshot_limit(document->zones.size(), document->file);
    }
    std::vector<Frame> frames;
    for (std::size_t i = 0; i < groups.size(); ++i) {
        frames.push_back({marks[i].time, [document, &request, zones = std::move(groups[i])] {
                              return load(*document, zones, request.selection);
                          }});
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
