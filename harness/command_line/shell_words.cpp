#include "command_line/shell_words.hpp"

#include "command_line/terminal.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

/// The form $'…' is the only one that can spell a control character without holding it.
std::string escaped(const std::string& word) {
    std::string text = "$'";
    for (const unsigned char byte : word) {
        const bool plain = byte >= ' ' && byte <= '~' && byte != '\'' && byte != '\\';
        text += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("\\{:03o}", byte);
    }
    return text + "'";
}

std::string as_one_word(const std::string& word) {
    constexpr const char* plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@";
    if (!word.empty() && word[0] != '=' && word.find_first_not_of(plain) == std::string::npos) {
        return word;
    }
    if (single_line(word) != word) {
        return escaped(word);
    }
    std::string text = "'";
    for (const char letter : word) {
        text += letter == '\'' ? R"('\'')" : std::string(1, letter);
    }
    return text + "'";
}

} // namespace

std::string shell_command(const std::string& program, const std::vector<std::string>& arguments) {
    std::string command = as_one_word(program);
    for (const std::string& argument : arguments) {
        command += ' ' + as_one_word(argument);
    }
    return command;
}

} // namespace phasecheck
