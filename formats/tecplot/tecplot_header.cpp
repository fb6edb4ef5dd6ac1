#include "tecplot/tecplot_header.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/parts.hpp"
#include "tecplot/tecplot_tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace phasecheck::readers {
namespace {

using Tokens = std::vector<TecplotToken>::const_iterator;

std::vector<std::string> read_variables(Tokens begin, Tokens end, const InputFile& input) {
    std::vector<std::string> names;
    auto token = std::find_if(begin, end, [](const TecplotToken& t) { return t.is("variables"); });
    for (token += std::min<std::ptrdiff_t>(2, end - token); token != end; ++token) {
        if (token->is("datasetauxdata") || token->is("varauxdata") ||
            (token + 1 != end && token[1].is("="))) {
            break;
        }
        names.push_back(token->text);
    }
    if (names.empty() || names.size() > limits::arrays) {
        input.reject(fmt::format("VARIABLES must give from 1 to {} names", limits::arrays));
    }
    return names;
}

/// Calls `assign(variable, value)` for a list such as `[1,4-6]=VALUE, [2]`.
template <class Assign>
void for_listed(std::string_view list, std::size_t variables, const InputFile& input,
                const Assign& assign) {
    for (std::size_t open = list.find('['); open != list.npos; open = list.find('[')) {
        const std::size_t close = std::min(list.find(']', open), list.size());
        std::string_view set = list.substr(open + 1, close - open - 1);
        list.remove_prefix(close);
        std::string value(list.substr(0, list.find_first_of(",[")));
        std::erase_if(value, [](char c) { return is_blank(c) || c == ']' || c == '='; });
        while (!set.empty()) {
            const std::string_view range = set.substr(0, set.find(','));
            set.remove_prefix(std::min(range.size() + 1, set.size()));
            const std::size_t first = column_number(trim(range.substr(0, range.find('-'))));
            const std::size_t last = column_number(trim(range.substr(range.find('-') + 1)));
            if (first < 1 || last < first || last > variables) {
                input.reject(fmt::format("'{}' is not a range of variables", excerpt(range)));
            }
            for (std::size_t v = first; v <= last; ++v) {
                assign(v - 1, value);
            }
        }
    }
}

using Settings = std::map<std::string, std::string>;

bool is_finite_element(Settings& settings) {
    const auto says_so = [&](const char* key) { return lower(settings[key]).starts_with("fe"); };
    return !settings["e"].empty() || !settings["elements"].empty() || says_so("f") ||
           says_so("zonetype") || says_so("datapacking") || !settings["et"].empty();
}

/// Old files also call the numbers of nodes and of elements I and J.
void read_elements(Settings& settings, const InputFile& input, TecplotZone& zone) {
    static const std::map<std::string, TecplotElements> kinds = {
        {"lineseg", {0, vtk_cell::line, 2, 1}},
        {"triangle", {0, vtk_cell::triangle, 3, 2}},
        {"quadrilateral", {0, vtk_cell::quadrilateral, 4, 2}},
        {"tetrahedron", {0, vtk_cell::tetrahedron, 4, 3}},
        {"brick", {0, vtk_cell::hexahedron, 8, 3}}};
    std::string kind = lower(settings["zonetype"].empty() ? settings["et"] : settings["zonetype"]);
    kind = kind.empty() ? "quadrilateral" : kind.substr(kind.starts_with("fe") ? 2 : 0);
    zone.elements = kinds.contains(kind) ? kinds.at(kind) : TecplotElements{};
    if (!zone.is_supported()) {
        return;
    }
    const auto count = [&](const char* name, const char* letter, const char* old) {
        const std::string stated = settings[name] + settings[letter];
        const std::size_t number = column_number(stated.empty() ? settings[old] : stated);
        if (number == 0) {
            input.reject("a finite-element zone must give its numbers of NODES and ELEMENTS");
        }
        return point_count({number, 1, 1}, input.size(), input.place());
    };
    zone.points = {count("nodes", "n", "i"), 1, 1};
    zone.elements->count = count("elements", "e", "j");
}

void read_ordered_size(Settings& settings, InputFile& input, TecplotZone& zone) {
    if (settings["i"].empty() && settings["j"].empty() && settings["k"].empty()) {
        if (zone.in_blocks) {
            input.reject("the zone does not give its size, I, and has no row for each point");
        }
        settings["i"] = std::to_string(skip_tecplot_rows(input));
        input.seek(zone.data);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string& count = settings[std::string(1, "ijk"[axis])];
        zone.points.at(axis) = count.empty() ? 1 : column_number(count);
    }
    point_count(zone.points, input.size(), input.place());
}

void read_locations(Settings& settings, const InputFile& input, TecplotZone& zone) {
    const std::size_t variables = zone.on_cells.size();
    std::string plain = lower(settings["varlocation"]);
    for_listed(plain, variables, input, [&](std::size_t v, const std::string& value) {
        zone.on_cells[v] = value == "cellcentered";
    });
    if (plain.find('[') == std::string::npos) { // one word for each variable
        std::ranges::replace(plain, ',', ' ');
        std::string_view rest = plain;
        for (std::size_t v = 0; v < variables; ++v) {
            zone.on_cells[v] = take_word(rest) == "cellcentered";
        }
    }
    if (!zone.in_blocks && std::count(zone.on_cells.begin(), zone.on_cells.end(), true) > 0) {
        input.reject("CELLCENTERED variables need DATAPACKING=BLOCK");
    }
}

void read_sharing(Settings& settings, const std::vector<TecplotZone>& earlier,
                  const InputFile& input, TecplotZone& zone) {
    const auto share = [&](std::size_t v, const std::string& value) {
        const std::size_t number = value.empty() ? earlier.size() : column_number(value);
        if (number < 1 || number > earlier.size() || !earlier[number - 1].is_supported() ||
            earlier[number - 1].on_cells[v] != zone.on_cells[v] ||
            earlier[number - 1].values_of(v) != zone.values_of(v)) {
            input.reject("VARSHARELIST must name an earlier zone of the same shape");
        }
        const std::size_t further = earlier[number - 1].shared_from[v];
        zone.shared_from[v] = further > 0 ? further : number;
        zone.passive[v] = earlier[number - 1].passive[v];
    };
    const auto share_elements = [&](std::size_t number) {
        const std::optional<TecplotElements> source =
            number >= 1 && number <= earlier.size() ? earlier[number - 1].elements : std::nullopt;
        if (!zone.elements || !source || source->count != zone.elements->count ||
            source->type != zone.elements->type) {
            input.reject("CONNECTIVITYSHAREZONE must name an earlier zone of the same elements");
        }
        zone.elements->shared_from = source->shared_from > 0 ? source->shared_from : number;
    };
    const std::size_t variables = zone.shared_from.size();
    for_listed(settings["passivevarlist"], variables, input,
               [&](std::size_t v, const std::string&) { zone.passive[v] = true; });
    for_listed(settings["varsharelist"], variables, input, share);
    if (const std::string& stated = settings["connectivitysharezone"];
        zone.elements && !stated.empty() && stated != "0") {
        share_elements(column_number(stated));
    }
    // Old files list what the zone before them holds, as in D=(1,2,FECONNECT).
    std::vector<TecplotToken> duplicates;
    append_tecplot_tokens(settings["d"], duplicates);
    for (const TecplotToken& token : duplicates) {
        if (token.is("feconnect")) {
            share_elements(earlier.size());
        } else {
            for_listed('[' + token.text + ']', variables, input, share);
        }
    }
}

/// From AUXDATA or DATASETAUXDATA, or else from a title.
std::optional<Time> time_among(Settings& settings, const char* title) {
    for (const char* key : {"time", "common.time", "solutiontime"}) {
        if (const auto number = parse_number(settings[key]);
            number && std::isfinite(number->value)) {
            return noted_time(number);
        }
    }
    const std::optional<Number> number = parse_number(settings[title]);
    return noted_time(number && std::isfinite(number->value) ? number
                                                             : time_in_note(settings[title]));
}

Settings settings_in(Tokens begin, Tokens end) {
    Settings settings;
    for (auto token = begin; end - token >= 3; ++token) {
        if (token[1].is("=")) {
            settings.try_emplace(lower(token->text), token[2].text);
        }
    }
    return settings;
}

std::optional<Time> zone_time(Settings& settings, Settings& above, const InputFile& input) {
    if (const std::string& stated = settings["solutiontime"]; !stated.empty()) {
        const std::optional<Number> number = parse_number(stated);
        if (!number || !std::isfinite(number->value)) {
            input.reject(fmt::format("SOLUTIONTIME '{}' is not a finite number", excerpt(stated)));
        }
        return Time{*number};
    }
    const std::optional<Time> own = time_among(settings, "t");
    return own ? own : time_among(above, "title");
}

/// Tecplot's default is BLOCK, and was POINT. Where a zone does not say, its first row tells.
bool in_blocks(Settings& settings, std::size_t variables, InputFile& input) {
    const std::string stated = lower(settings["datapacking"] + settings["f"]);
    if (!stated.empty() || !settings["varlocation"].empty()) {
        return !stated.ends_with("point");
    }
    const Position start = input.position();
    std::vector<TecplotToken> first_row;
    append_tecplot_tokens(input.next_line().value_or("").substr(0, limits::mebibyte), first_row);
    input.seek(start);
    return first_row.size() != variables;
}

} // namespace

std::optional<TecplotZone> next_tecplot_zone(InputFile& input, std::vector<std::string>& variables,
                                             const std::vector<TecplotZone>& earlier) {
    const std::vector<TecplotToken> tokens = read_tecplot_tokens(input);
    const auto start =
        std::ranges::find_if(tokens, [](const TecplotToken& t) { return t.is("zone"); });
    if (tokens.empty() ||
        (start == tokens.end() && tokens[0].is("datasetauxdata") && input.bytes_left() == 0)) {
        return std::nullopt;
    }
    if (start == tokens.end() && !earlier.empty()) { // a lone zone need not be announced
        input.reject("a ZONE was expected here; the file is truncated or damaged");
    }
    const bool names_variables =
        std::any_of(tokens.begin(), start, [](const TecplotToken& t) { return t.is("variables"); });
    if (variables.empty()) {
        variables = read_variables(tokens.begin(), start, input);
    } else if (names_variables && read_variables(tokens.begin(), start, input) != variables) {
        input.reject("these VARIABLES are not those at the top of the file");
    }
    Settings above = settings_in(tokens.begin(), start);
    Settings settings = settings_in(start, tokens.end());
    TecplotZone zone = {.time = zone_time(settings, above, input),
                        .in_blocks = in_blocks(settings, variables.size(), input),
                        .has_face_neighbours =
                            column_number(settings["faceneighborconnections"]) > 0,
                        .on_cells = std::vector<bool>(variables.size()),
                        .passive = std::vector<bool>(variables.size()),
                        .shared_from = std::vector<std::size_t>(variables.size()),
                        .data = input.position()};
    if (is_finite_element(settings)) {
        read_elements(settings, input, zone);
    } else {
        read_ordered_size(settings, input, zone);
    }
    if (zone.is_supported()) {
        read_locations(settings, input, zone);
        read_sharing(settings, earlier, input, zone);
    }
    return zone;
}

} // namespace phasecheck::readers
