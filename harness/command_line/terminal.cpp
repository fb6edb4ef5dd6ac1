#include "command_line/terminal.hpp"

#include "phasecheck/formats/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

namespace phasecheck {
namespace {

/// The length in bytes of the harmless character that opens `text`; 0 if there is none.
std::size_t harmless_length(std::string_view text) {
    const std::optional<readers::Utf8Character> next = readers::first_character(text);
    if (!next) {
        return 0;
    }
    const char32_t code = next->code;
    const bool controls =
        (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7f && code < 0xa0);
    const bool reorders = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return controls || reorders ? 0 : next->bytes.size();
}

void write_line(std::FILE* stream, std::string_view text) {
    const std::string line = printable(text) + '\n';
    std::fwrite(line.data(), 1, line.size(), stream);
    std::fflush(stream);
}

} // namespace

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = harmless_length(text);
        if (length > 0) {
            result += text.substr(0, length);
        } else if (!text.starts_with("\r\n")) {
            result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
        }
        text.remove_prefix(length > 0 ? length : 1);
    }
    return result;
}

std::string single_line(std::string_view text) {
    std::string line = printable(text);
    std::ranges::replace(line, '\n', ' ');
    std::ranges::replace(line, '\t', ' ');
    return line;
}

void print_line(std::string_view text) {
    write_line(stdout, text);
}

void print_notice(std::string_view text) {
    write_line(stderr, text);
}

} // namespace phasecheck
