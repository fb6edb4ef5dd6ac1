#include "tables/table_layout.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "text/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

namespace phasecheck::readers {
namespace {

struct Line {
    std::string text;
    Position start;
};

/// What a line holds when it is split in one way.
struct Reading {
    char separator = ' ';
    std::size_t fields = 0; ///< up to the last that is not empty
    std::size_t numbers = 0;
    std::size_t words = 0;

    bool is_row() const { return numbers > words; }
};

bool is_value(std::string_view field) {
    return parse_number(field) ||
           (field.find("**") != field.npos && std::ranges::none_of(field, is_letter));
}

Fields row_fields(std::string_view line, char separator) {
    Fields fields;
    split_fields(without_comment(line), separator, fields);
    if (separator == ' ') {
        part_joined_numbers(fields);
    }
    return fields;
}

Reading read_as(std::string_view line, char separator) {
    Reading reading = {separator};
    const Fields fields = row_fields(line, separator);
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (!fields[i].empty()) {
            ++(is_value(fields[i]) ? reading.numbers : reading.words);
            reading.fields = i + 1;
        }
    }
    return reading;
}

/// The way to split that leaves the fewest words. Commas come late, as they may be decimal marks.
Reading best_reading(std::string_view line) {
    std::optional<Reading> best;
    for (const char separator : {';', '\t', '|', ',', ' '}) {
        if (separator == ' ' || without_comment(line).find(separator) != line.npos) {
            const Reading reading = read_as(line, separator);
            if (reading.is_row() && (!best || reading.words < best->words)) {
                best = reading;
            }
        }
    }
    return best.value_or(Reading{});
}

bool is_note(std::string_view line) {
    return is_comment(line) || (is_letter(line[0]) && time_in_note(line));
}

/// The lines that are not empty, up to the second of two like rows or to the end of the file.
std::deque<Line> read_opening(InputFile& input) {
    std::deque<Line> lines;
    std::string storage;
    Reading previous;
    std::size_t titles = 0;
    while (true) {
        const Position start = input.position();
        const auto next = next_clean_line(input, storage);
        if (!next) {
            break;
        }
        const std::string_view line = *next;
        if (is_empty_row(line) || (is_comment(line) && lines.size() > limits::title_lines)) {
            continue;
        }
        lines.push_back({std::string(line), start});
        if (is_note(line)) {
            titles += is_comment(line) ? 0 : 1;
        } else {
            const Reading reading = best_reading(line);
            if (reading.is_row() && previous.is_row() && reading.fields == previous.fields) {
                break;
            }
            previous = reading;
            ++titles;
        }
        if (titles > limits::title_lines) {
            input.reject(fmt::format("no table of numbers begins within the limit of {} lines",
                                     limits::title_lines));
        }
    }
    return lines;
}

/// A damaged row at the top is still a row: taking it for a title would drop it in silence.
std::size_t first_row(const std::deque<Line>& lines, std::size_t last, const Reading& row) {
    std::size_t first = last;
    for (std::size_t i = last; i-- > 0;) {
        if (is_note(lines[i].text)) {
            continue;
        }
        const Reading reading = read_as(lines[i].text, row.separator);
        const bool like_a_row = reading.fields == row.fields && reading.numbers >= reading.words;
        if (reading.numbers == 0 || (reading.words > 0 && !like_a_row)) {
            break;
        }
        first = i;
    }
    return first;
}

/// pandas heads columns that have no names with 0, 1, 2, ..., and leaves the head of its index
/// empty.
bool numbers_the_columns(const Fields& fields, const Fields& next_row) {
    const std::size_t first = fields[0].empty() ? 1 : 0;
    for (std::size_t i = first; i < fields.size(); ++i) {
        if (fields[i] != std::to_string(i - first)) {
            return false;
        }
    }
    const auto is_real = [](std::string_view field) {
        return field.find_first_of(".,") != field.npos;
    };
    return fields.size() >= 3 && std::ranges::any_of(next_row, is_real);
}

Fields split_at_wide_gaps(std::string_view line) {
    Fields fields;
    while (!(line = trim(line)).empty()) {
        fields.push_back(line.substr(0, std::min(line.find("  "), line.find('\t'))));
        line.remove_prefix(fields.back().size());
    }
    return fields;
}

std::vector<std::string> to_names(const Fields& fields, bool join_units) {
    std::vector<std::string> names;
    for (const std::string_view field : fields) {
        if (join_units && !names.empty() && (field.starts_with('[') || field.starts_with('('))) {
            names.back() += " " + valid_utf8(field);
        } else {
            names.push_back(valid_utf8(field));
        }
    }
    while (!names.empty() && names.back().empty()) {
        names.pop_back();
    }
    return names;
}

/// The names in a line if it has one for each column, or nothing.
std::vector<std::string> header_in(std::string_view line, const Reading& row, std::size_t slots) {
    const std::string_view bare =
        trim(line.substr(std::min(line.find_first_not_of("#%!/"), line.size())));
    std::vector<std::vector<std::string>> ways;
    Fields fields;
    for (const char separator : {row.separator, ' ', ','}) {
        split_fields(bare, separator, fields);
        ways.push_back(to_names(fields, separator == ' '));
    }
    // With blanks between the values, `x, rho` is not the names `x,` and `rho`.
    if (row.separator == ' ' && ways[2].size() == row.fields) {
        std::swap(ways[0], ways[2]);
    }
    ways.push_back(to_names(split_at_wide_gaps(bare), false));
    if (Fields wide = split_at_wide_gaps(line); wide[0] == "#") {
        wide[0] = {}; // the mark stands over a column of its own
        ways.push_back(to_names(wide, false));
    }
    if (row.separator == '\t' && line.starts_with('\t')) { // pandas gives its index no name
        split_fields(line, '\t', fields);
        ways.push_back(to_names(fields, false));
    }
    for (std::size_t way = 0; way < ways.size(); ++way) {
        if (ways[way].size() >= row.fields && ways[way].size() <= (way == 0 ? slots : row.fields)) {
            return ways[way];
        }
    }
    return {};
}

std::vector<std::string> best_header(const std::deque<Line>& lines, std::size_t first,
                                     const Reading& row, std::size_t slots,
                                     const std::vector<std::string>& likely_names) {
    const Selection stated(likely_names);
    const Selection usual({"x", "y", "z", "t", "time", "step", "rho", "density", "points"});
    std::vector<std::string> best;
    std::size_t best_score = 0;
    for (std::size_t i = 0; i < first && row.fields <= limits::arrays; ++i) {
        std::vector<std::string> names = header_in(lines[i].text, row, slots);
        std::size_t score = is_comment(lines[i].text) ? 0 : 1;
        for (const std::string& name : names) {
            score += stated.wants(name) ? 8 : usual.wants(name) ? 2 : 0;
        }
        if (!names.empty() && score >= best_score && !time_in_note(lines[i].text)) {
            best = std::move(names);
            best_score = score;
        }
    }
    return best;
}

} // namespace

void split_fields(std::string_view line, char separator, Fields& fields) {
    fields.clear();
    const auto is_padding = [&](char c) {
        return is_blank(c) && (separator == ' ' || c != separator);
    };
    for (std::size_t at = 0; at <= line.size();) {
        while (at < line.size() && is_padding(line[at])) {
            ++at;
        }
        if (at == line.size() && separator == ' ') {
            break;
        }
        std::size_t end = at;
        const bool quoted = at < line.size() && (line[at] == '"' || line[at] == '\'');
        if (quoted) {
            end = std::min(line.find(line[at], at + 1), line.size());
        }
        while (end < line.size() && line[end] != separator &&
               (separator != ' ' || !is_blank(line[end]))) {
            ++end;
        }
        std::string_view field = trim(line.substr(at, end - at));
        if (quoted && field.size() > 1 && field.back() == field.front()) {
            field = trim(field.substr(1, field.size() - 2));
        }
        fields.push_back(field);
        at = end + 1;
    }
}

void part_joined_numbers(Fields& fields) {
    Fields parted;
    for (std::string_view field : fields) {
        for (std::size_t sign = 1; sign + 2 < field.size(); ++sign) {
            if (field[sign] != '-' || !is_digit(field[sign - 1])) {
                continue;
            }
            const auto first = parse_number(field.substr(0, sign));
            const std::size_t mark = field.find_first_not_of("0123456789", sign + 1);
            if (!first) {
                break;
            }
            if (mark != field.npos && field[mark] == '.') { // or else it is an exponent or a date
                parted.push_back(field.substr(0, sign));
                field.remove_prefix(sign);
                sign = 0;
            }
        }
        parted.push_back(field);
    }
    fields = std::move(parted);
}

std::optional<std::string_view> next_clean_line(InputFile& input, std::string& storage) {
    const std::optional<std::string_view> raw = input.next_line();
    if (!raw) {
        return std::nullopt;
    }
    return cleaned_line(*raw, input, storage);
}

std::string_view cleaned_line(std::string_view line, const InputFile& input, std::string& storage) {
    if (line.size() > limits::row_bytes) {
        input.reject(fmt::format("the row is longer than the limit of {} MiB",
                                 limits::row_bytes / limits::mebibyte));
    }
    unsigned char bits = 0;
    for (const char c : line) {
        bits |= static_cast<unsigned char>(c);
    }
    if (bits >= 0x80) {
        storage = plain_punctuation(line);
        line = storage;
    }
    // A leading tab may stand for an empty cell, so it stays.
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    const std::string_view trimmed = trim(line);
    return trimmed.empty() || is_comment(trimmed) ? trimmed : line;
}

bool is_empty_row(std::string_view line) {
    return line.find_first_not_of(" \t,;|\"") == std::string_view::npos;
}

bool is_comment(std::string_view line) {
    const bool rule = line.size() > 2 && line.find_first_not_of("-=_+|: \t") == line.npos;
    return (line.starts_with('#') && !parse_number(line.substr(0, line.find('!') + 1))) ||
           line.starts_with('%') || line.starts_with('!') || line.starts_with("//") ||
           line.starts_with("```") || rule;
}

std::string_view without_comment(std::string_view row) {
    const std::size_t mark = row.find('#');
    const bool comment = mark != row.npos && mark > 0 && is_blank(row[mark - 1]) &&
                         (mark + 1 == row.size() || is_blank(row[mark + 1]));
    return comment ? row.substr(0, mark) : row;
}

TableLayout detect_layout(InputFile& input, std::size_t skip_lines,
                          const std::vector<std::string>& likely_names) {
    for (std::size_t i = 0; i < skip_lines && input.next_line(); ++i) {
    }
    const std::deque<Line> lines = read_opening(input);
    std::size_t last = lines.size();
    Reading row;
    while (last > 0 && !row.is_row()) {
        --last;
        row = is_note(lines[last].text) ? Reading{} : best_reading(lines[last].text);
    }
    if (!row.is_row()) {
        input.reject("the file has no rows of numbers");
    }
    std::size_t first = first_row(lines, last, row);
    std::optional<std::size_t> numbered; // the line of a header that names nothing
    if (const Fields top = row_fields(lines[first].text, row.separator);
        first < last && row.separator != ' ' &&
        numbers_the_columns(top, row_fields(lines[first + 1].text, row.separator))) {
        if (top[0].empty()) {
            reject_at(input.path(), fmt::format("the header '{}' numbers the columns after an "
                                                "index; save the table with index=False, "
                                                "or set 'skip_lines'",
                                                excerpt(lines[first].text)));
        }
        if (best_header(lines, first, row, top.size(), likely_names).empty()) {
            numbered = first++;
        }
    }
    const Fields first_fields = row_fields(lines[first].text, row.separator);
    const Fields last_fields = row_fields(lines[last].text, row.separator);
    TableLayout layout = {.separator = row.separator,
                          .header = best_header(lines, numbered.value_or(first), row,
                                                last_fields.size(), likely_names),
                          .first_row = lines[first].start};
    layout.columns = std::max(row.fields, layout.header.size());
    // Tabs that only align numbers are blanks; under a header they also mark empty cells.
    if (row.separator == '\t' && row.words == 0 && layout.header.empty()) {
        layout.separator = ' ';
        layout.columns = row.numbers;
    }
    for (std::size_t i = 0; i < layout.columns; ++i) {
        layout.is_text.push_back(layout.separator == row.separator && !is_value(last_fields[i]) &&
                                 (i >= first_fields.size() || !is_value(first_fields[i])));
    }
    for (std::size_t i = 0; i < first; ++i) {
        if (!is_comment(lines[i].text)) {
            layout.titles.push_back(std::hash<std::string_view>()(lines[i].text));
        }
        if (const auto time = time_in_note(lines[i].text)) {
            layout.noted_time = time;
        }
    }
    return layout;
}

} // namespace phasecheck::readers
