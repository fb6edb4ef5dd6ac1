#include "command_line/help.hpp"

#include <fmt/core.h>

namespace phasecheck {

std::string explained(const std::string& term, const std::string& explanation) {
    constexpr std::size_t column = 30;
    constexpr std::size_t width = 96;
    std::string text;
    std::string line = "  " + term + " ";
    bool full = line.size() > column;
    for (const std::string& word : split_at(explanation, ' ')) {
        if (full || line.size() + word.size() >= width) {
            text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
            line.clear();
            full = false;
        }
        line = fmt::format("{:<{}} {}", line, column, word);
    }
    return text + line + '\n';
}

std::string program_help(const std::string& program, const std::vector<Command>& commands) {
    std::string text = fmt::format(
        "Verifies diffuse-interface liquid-vapour solvers against exact solutions.\n\n"
        "Usage: {0} COMMAND [OPTIONS]\n       {0} COMMAND --help\n       {0} --version\n\n"
        "Commands:\n",
        program);
    for (const Command& command : commands) {
        text += fmt::format("  {:<11} {}\n", command.name, command.summary);
    }
    return text + "\nExit codes:\n"
                  "  0  at least one case passed, and every other passed or was skipped\n"
                  "  1  a check failed or regressed\n"
                  "  2  bad usage or unreadable input\n"
                  "  3  no verdict: an error, an inconclusive case, or nothing ran";
}

std::string command_help(const std::string& program, const Command& command) {
    const std::string& operands = command.operands.usage;
    std::string text = fmt::format("{}\n\nUsage: {} {}{}{}\n", command.summary, program,
                                   command.name, operands.empty() ? "" : " " + operands,
                                   command.groups.empty() ? "" : " [OPTIONS]");
    for (const OptionGroup& group : command.groups) {
        text += fmt::format("\n{}:\n", group.title);
        for (const Option& option : group.options) {
            if (option.help.empty()) {
                continue;
            }
            text += explained(option.name + (option.value.empty() ? "" : " " + option.value),
                              option.help + (option.repeatable ? " (repeatable)" : ""));
        }
    }
    if (!command.examples.empty()) {
        text += "\nExamples:\n";
    }
    for (const std::string& example : command.examples) {
        text += fmt::format("  {} {}\n", program, example);
    }
    text.pop_back();
    return text;
}

} // namespace phasecheck
