#include "command_line/terminal.hpp"

#include "phasecheck/formats/utf8.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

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

void reserve_standard_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDWR); // it gets the lowest free number
        }
    }
}

bool output_was_lost() {
    pollfd output = {STDOUT_FILENO, 0, 0};
    const bool reader_has_left =
        poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
    return !reader_has_left && (std::fflush(stdout) != 0 || std::ferror(stdout) != 0);
}

void print_line(std::string_view text) {
    write_line(stdout, text);
}

void print_notice(std::string_view text) {
    write_line(stderr, text);
}

} // namespace phasecheck
