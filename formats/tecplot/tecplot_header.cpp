#include "tecplot/tecplot_header.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace phasecheck::readers {
namespace {

struct Token {
    std::string text; ///< without its quotes or parentheses
    bool quoted = false;

    bool is(std::string_view word) const { return !quoted && same_name(text, word); }
};

/// A backslash keeps a quote within the text, unless no other closes it, as in "C:\run\".
std::size_t closing_mark(std::string_view line, char mark) {
    std::size_t end = line.find(mark, 1);
    while (end != line.npos && line[end - 1] == '\\' && line.find(mark, end + 1) != line.npos) {
        end = line.find(mark, end + 1);
    }
    return std::min(end, line.size());
}

void append_tokens(std::string_view line, std::vector<Token>& tokens) {
    while (!(line = trim(line)).empty()) {
        const char first = line[0];
        if (first == '"' || first == '\'' || first == '(') {
            const std::size_t end = closing_mark(line, first == '(' ? ')' : first);
            tokens.push_back({valid_utf8(trim(line.substr(1, end - 1))), true});
            line.remove_prefix(std::min(end + 1, line.size()));
            continue;
        }
        const std::size_t length =
            std::clamp<std::size_t>(line.find_first_of(" \t,="), 1, line.size());
        if (first != ',') {
            tokens.push_back({valid_utf8(line.substr(0, length))});
        }
        line.remove_prefix(length);
    }
}

bool opens_values(std::string_view line) {
    const std::string_view word = line.substr(0, line.find_first_of(" \t,"));
    return word.find('*') != std::string_view::npos ? !is_letter(word[0]) && word[0] != '"'
                                                    : parse_number(word).has_value();
}

/// Which record the lines belong to. Those that annotate a plot hold no field, and are passed over.
enum class Record { needed, annotation, geometry };

Record append_needed(std::string_view line, Record record, std::vector<Token>& tokens) {
    std::vector<Token> own;
    append_tokens(line, own);
    for (std::size_t i = 0; i < own.size(); ++i) {
        const Token& token = own[i];
        const bool is_key = i + 1 < own.size() && own[i + 1].is("=");
        const bool is_value = i > 0 && own[i - 1].is("=");
        if (!is_value && (is_key ? token.is("variables") : token.is("zone"))) {
            record = Record::needed;
        } else if (i == 0 && !is_key && token.is("geometry")) {
            record = Record::geometry;
        } else if (i == 0 && !is_key &&
                   (token.is("text") || token.is("customlabels") || token.is("datasetauxdata") ||
                    token.is("varauxdata"))) {
            record = Record::annotation;
        }
        if (record == Record::needed) {
            tokens.push_back(token);
        }
    }
    return record;
}

/// All text before the next line of values. Leaves `input` at the start of that line.
std::vector<Token> read_tokens(InputFile& input) {
    constexpr std::size_t longest_header = limits::mebibyte;
    std::vector<Token> tokens;
    std::size_t length = 0;
    Record record = Record::needed;
    Position start = input.position();
    for (auto raw = input.next_line(); raw; start = input.position(), raw = input.next_line()) {
        const std::string_view line = trim(*raw);
        if (line.empty() || line[0] == '#' || (record == Record::geometry && opens_values(line))) {
            continue;
        }
        if (opens_values(line) && (tokens.empty() || !tokens.back().is("="))) {
            if (tokens.empty()) {
                input.reject("the zone has more values than its I, J and K call for");
            }
            input.seek(start);
            break;
        }
        if ((length += line.size()) > longest_header) {
            input.reject("the header is longer than the limit of 1 MiB");
        }
        record = append_needed(line, record, tokens);
    }
    return tokens;
}

using Tokens = std::vector<Token>::const_iterator;

std::vector<std::string> read_variables(Tokens begin, Tokens end, const InputFile& input) {
    std::vector<std::string> names;
    auto token = std::find_if(begin, end, [](const Token& t) { return t.is("variables"); });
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
           says_so("zonetype") || says_so("datapacking");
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
        if (number < 1 || number > earlier.size() || earlier[number - 1].points != zone.points ||
            earlier[number - 1].on_cells[v] != zone.on_cells[v]) {
            input.reject("VARSHARELIST must name an earlier zone of the same shape");
        }
        const std::size_t further = earlier[number - 1].shared_from[v];
        zone.shared_from[v] = further > 0 ? further : number;
    };
    for_listed(settings["varsharelist"], zone.shared_from.size(), input, share);
}

std::optional<Time> zone_time(Settings& settings, const InputFile& input) {
    if (const std::string& stated = settings["solutiontime"]; !stated.empty()) {
        const std::optional<Number> number = parse_number(stated);
        if (!number || !std::isfinite(number->value)) {
            input.reject(fmt::format("SOLUTIONTIME '{}' is not a finite number", excerpt(stated)));
        }
        return Time{*number};
    }
    for (const char* key : {"time", "common.time"}) { // the zone's AUXDATA
        if (const auto number = parse_number(settings[key]);
            number && std::isfinite(number->value)) {
            return noted_time(number);
        }
    }
    const std::optional<Number> title = parse_number(settings["t"]);
    return noted_time(title && std::isfinite(title->value) ? title : time_in_note(settings["t"]));
}

/// Tecplot's default is BLOCK, and was POINT. Where a zone does not say, its first row tells.
bool in_blocks(Settings& settings, std::size_t variables, InputFile& input) {
    const std::string stated = lower(settings["datapacking"] + settings["f"]);
    if (!stated.empty() || !settings["varlocation"].empty()) {
        return stated != "point";
    }
    const Position start = input.position();
    std::vector<Token> first_row;
    append_tokens(input.next_line().value_or("").substr(0, limits::mebibyte), first_row);
    input.seek(start);
    return first_row.size() != variables;
}

} // namespace

std::size_t skip_tecplot_rows(InputFile& input) {
    std::size_t rows = 0;
    Position start = input.position();
    for (auto raw = input.next_line(); raw; start = input.position(), raw = input.next_line()) {
        const std::string_view line = trim(*raw);
        if (!line.empty() && line[0] != '#') {
            if (!opens_values(line)) {
                input.seek(start);
                break;
            }
            ++rows;
        }
    }
    return rows;
}

std::optional<TecplotZone> next_tecplot_zone(InputFile& input, std::vector<std::string>& variables,
                                             const std::vector<TecplotZone>& earlier) {
    const std::vector<Token> tokens = read_tokens(input);
    if (tokens.empty()) {
        return std::nullopt;
    }
    const auto start = std::ranges::find_if(tokens, [](const Token& t) { return t.is("zone"); });
    if (start == tokens.end() && !earlier.empty()) { // a lone zone need not be announced
        input.reject("a ZONE was expected here; the file is truncated or damaged");
    }
    if (variables.empty()) {
        variables = read_variables(tokens.begin(), start, input);
    }
    Settings settings;
    for (auto token = start; tokens.end() - token >= 3; ++token) {
        if (token[1].is("=")) {
            settings.try_emplace(lower(token->text), token[2].text);
        }
    }
    if (is_finite_element(settings)) {
        return TecplotZone{.ordered = false};
    }
    if (!settings["passivevarlist"].empty() || !settings["d"].empty()) {
        input.reject("PASSIVEVARLIST and D are not supported; write every variable");
    }
    TecplotZone zone = {.time = zone_time(settings, input),
                        .in_blocks = in_blocks(settings, variables.size(), input),
                        .on_cells = std::vector<bool>(variables.size()),
                        .shared_from = std::vector<std::size_t>(variables.size()),
                        .data = input.position()};
    if (settings["i"].empty()) {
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
    read_locations(settings, input, zone);
    read_sharing(settings, earlier, input, zone);
    return zone;
}

} // namespace phasecheck::readers
