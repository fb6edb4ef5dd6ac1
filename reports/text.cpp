#include "text.hpp"

#include "phasecheck/formats/utf8.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace phasecheck::reports {
namespace {

constexpr std::string_view replacement = "\uFFFD";

bool continues_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

/// Takes the first character off `text`; or one byte, if no valid character starts there.
readers::Utf8Character take_character(std::string_view& text) {
    const std::optional<readers::Utf8Character> next = readers::first_character(text);
    text.remove_prefix(next ? next->bytes.size() : 1);
    return next.value_or(readers::Utf8Character{0xFFFD, replacement});
}

/// Takes a terminal's colour code, such as ESC[1;31m, off `text` if it starts with one.
bool take_colour_code(std::string_view& text) {
    if (!text.starts_with("\x1b[")) {
        return false;
    }
    const std::size_t end = text.find_first_not_of("0123456789;", 2);
    if (end == std::string_view::npos || (text[end] != 'm' && text[end] != 'K')) {
        return false;
    }
    text.remove_prefix(end + 1);
    return true;
}

bool is_hidden(char32_t code) {
    return (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

bool is_alphanumeric(std::string_view text, std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
}

/// Whether Markdown, or what GitHub and GitLab add to it, gives this character a meaning here.
bool is_markdown_syntax(std::string_view line, std::size_t at) {
    const std::string_view before = line.substr(0, at);
    switch (line[at]) {
    case '_':
        return !is_alphanumeric(line, at - 1) || !is_alphanumeric(line, at + 1);
    case ':':
        return line.substr(at).starts_with("://");
    case '-':
    case '+':
    case '=':
        return at == 0 && !is_alphanumeric(line, 1);
    case '.':
    case ')':
        return before.ends_with("www") ||
               (at > 0 && before.find_first_not_of("0123456789") == std::string_view::npos &&
                !is_alphanumeric(line, at + 1));
    default:
        return std::string_view("\\`*[]|#~$").find(line[at]) != std::string_view::npos;
    }
}

} // namespace

std::string valid_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        result += take_character(text).bytes;
    }
    return result;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        if (take_colour_code(text)) {
            continue;
        }
        const readers::Utf8Character next = take_character(text);
        if (next.code == '\r') {
            result += text.starts_with('\n') ? "" : "\n";
        } else if (next.code < 0x20 && next.code != '\n' && next.code != '\t') {
            // Unicode's picture of this control character, U+2400 + code.
            result += {'\xE2', '\x90', static_cast<char>(0x80 + next.code)};
        } else {
            result += is_hidden(next.code) ? replacement : next.bytes;
        }
    }
    return result;
}

std::string one_line(std::string_view text) {
    std::string line = printable(text);
    std::ranges::replace(line, '\n', ' ');
    std::ranges::replace(line, '\t', ' ');
    return line;
}

std::size_t character_count(std::string_view text) {
    return text.size() - std::ranges::count_if(text, continues_character);
}

std::string shortened(std::string_view text, std::size_t characters) {
    std::string line = one_line(text);
    if (character_count(line) <= characters) {
        return line;
    }
    std::string_view rest = line;
    for (std::size_t kept = 1; kept < characters; ++kept) {
        take_character(rest);
    }
    return line.substr(0, line.size() - rest.size()) + "…";
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string json_string(std::string_view text) {
    std::string result = "\"";
    for (const char c : valid_utf8(text)) {
        if (c == '"' || c == '\\') {
            result += {'\\', c};
        } else if (c == '\n') {
            result += "\\n";
        } else if (static_cast<unsigned char>(c) < 0x20) {
            result += fmt::format("\\u{:04x}", static_cast<int>(c));
        } else {
            result += c;
        }
    }
    return result + '"';
}

std::string escape_xml(std::string_view text) {
    std::string result;
    for (const char c : printable(text)) {
        switch (c) {
        case '&':
            result += "&amp;";
            break;
        case '<':
            result += "&lt;";
            break;
        case '>':
            result += "&gt;";
            break;
        case '"':
            result += "&quot;";
            break;
        default:
            result += c;
        }
    }
    return result;
}

std::string escape_markdown(std::string_view text) {
    const std::string line = one_line(text);
    std::string result;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char c = line[at];
        if (c == '<' || c == '>' || c == '&') {
            result += escape_xml({&c, 1});
        } else if (c == '@') {
            result += "@&#8203;"; // in a pull request, @name would notify someone
        } else if (is_markdown_syntax(line, at)) {
            result += {'\\', c};
        } else {
            result += c;
        }
    }
    return result;
}

std::string csv_field(std::string_view text) {
    std::string field = one_line(text);
    const std::size_t first = field.find_first_not_of(' ');
    if (first != std::string::npos &&
        std::string_view("=+-@").find(field[first]) != std::string_view::npos) {
        field.insert(0, 1, '\'');
    }
    if (field.find_first_of(",;\"") == std::string::npos) {
        return field;
    }
    std::string quoted = "\"";
    for (const char c : field) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

} // namespace phasecheck::reports
