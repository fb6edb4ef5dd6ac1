#include "tecplot/tecplot_tokens.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/number.hpp"

#include <algorithm>
#include <utility>

namespace phasecheck::readers {
namespace {

/// A backslash keeps a quote within the text, unless no other closes it, as in "C:\run\".
std::size_t closing_mark(std::string_view line, char mark) {
    std::size_t end = line.find(mark, 1);
    while (end != line.npos && line[end - 1] == '\\' && line.find(mark, end + 1) != line.npos) {
        end = line.find(mark, end + 1);
    }
    return std::min(end, line.size());
}

bool opens_values(std::string_view line) {
    const std::string_view word = line.substr(0, line.find_first_of(" \t,"));
    return word.find('*') != std::string_view::npos ? !is_letter(word[0]) && word[0] != '"'
                                                    : parse_number(word).has_value();
}

/// Which record the lines belong to. Those that annotate a plot hold no field, and are passed over.
enum class Record { needed, annotation, geometry };

Record append_needed(std::string_view line, Record record, std::vector<TecplotToken>& tokens) {
    std::vector<TecplotToken> own;
    append_tecplot_tokens(line, own);
    for (std::size_t i = 0; i < own.size(); ++i) {
        const TecplotToken& token = own[i];
        const bool is_key = i + 1 < own.size() && own[i + 1].is("=");
        const bool is_value = i > 0 && own[i - 1].is("=");
        const bool may_hold_the_time = i == 0 && !is_key && token.is("datasetauxdata");
        if (may_hold_the_time ||
            (!is_value && (is_key ? token.is("variables") : token.is("zone")))) {
            record = Record::needed;
        } else if (i == 0 && !is_key && token.is("geometry")) {
            record = Record::geometry;
        } else if (i == 0 && !is_key &&
                   (token.is("text") || token.is("customlabels") || token.is("varauxdata"))) {
            record = Record::annotation;
        }
        if (record == Record::needed) {
            tokens.push_back(token);
        }
    }
    return record;
}

/// Whether a value such as `=([1-2]=1,` goes on in the next line.
bool ends_within_a_list(std::string_view text) {
    const std::size_t last = text.find_last_of("()\"'");
    return last != text.npos && text[last] == '(' && trim(text.substr(0, last)).ends_with('=');
}

} // namespace

void append_tecplot_tokens(std::string_view line, std::vector<TecplotToken>& tokens) {
    while (!(line = trim(line)).empty()) {
        const char first = line[0];
        if (first == '"' || first == '\'' || first == '(') {
            const std::size_t end = closing_mark(line, first == '(' ? ')' : first);
            tokens.push_back({valid_utf8(trim(line.substr(1, end - 1))), true});
            line.remove_prefix(std::min(end + 1, line.size()));
            continue;
        }
        const std::size_t closed = first == '[' ? line.find(']') : line.npos; // as in [2, 4-5]
        const std::size_t length = std::clamp<std::size_t>(
            line.find_first_of(" \t,=", closed == line.npos ? 0 : closed), 1, line.size());
        if (first != ',') {
            tokens.push_back({valid_utf8(line.substr(0, length))});
        }
        line.remove_prefix(length);
    }
}

std::vector<TecplotToken> read_tecplot_tokens(InputFile& input) {
    constexpr std::size_t longest_header = limits::mebibyte;
    std::vector<TecplotToken> tokens;
    std::size_t length = 0;
    Record record = Record::needed;
    std::string open_list;
    Position start = input.position();
    for (auto raw = input.next_line(); raw; start = input.position(), raw = input.next_line()) {
        const std::string_view line = trim(*raw);
        if (line.empty() || line[0] == '#' || (record == Record::geometry && opens_values(line))) {
            continue;
        }
        if (open_list.empty() && opens_values(line) && (tokens.empty() || !tokens.back().is("="))) {
            if (tokens.empty()) {
                input.reject("the zone has more values than its I, J and K call for");
            }
            input.seek(start);
            break;
        }
        if ((length += line.size()) > longest_header) {
            input.reject("the header is longer than the limit of 1 MiB");
        }
        open_list += line;
        if (record == Record::needed && ends_within_a_list(open_list)) {
            open_list += ' ';
        } else {
            record = append_needed(std::exchange(open_list, {}), record, tokens);
        }
    }
    if (!open_list.empty()) {
        input.reject("the file is truncated: a parenthesis in the header is not closed");
    }
    return tokens;
}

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

} // namespace phasecheck::readers
