#include "phasecheck/harness/command_line.hpp"

#include "command_line/command.hpp"
#include "command_line/exit_code.hpp"
#include "command_line/help.hpp"
#include "command_line/terminal.hpp"
#include "running/version.hpp"

#include "phasecheck/base/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {
namespace {

std::vector<Command> all_commands() {
    return {
#define PHASECHECK_COMMAND(name) name##_command(),
#include "commands/commands.def"
#undef PHASECHECK_COMMAND
    };
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
    return commands[index_of_name("command", name, names_of(commands))];
}

bool is_help(const std::string& word) {
    return word == "--help" || word == "-h";
}

int dispatch(const std::string& program, const std::vector<std::string>& words,
             const std::shared_ptr<const Solver>& solver) {
    const std::vector<Command> commands = all_commands();
    const std::string name = std::filesystem::path(program).filename().string();
    if (words.empty()) {
        print_notice(program_help(name, commands));
        return exit_bad_input;
    }
    if (is_help(words[0]) || words[0] == "help") {
        print_line(words.size() > 1 ? command_help(name, find_command(commands, words[1]))
                                    : program_help(name, commands));
        return 0;
    }
    if (words[0] == "--version") {
        print_line(fmt::format("phasecheck {} (commit {})", build_version(), build_commit()));
        return 0;
    }
    const Command& command = find_command(commands, words[0]);
    const std::vector<std::string> rest(words.begin() + 1, words.end());
    if (std::any_of(rest.begin(), std::ranges::find(rest, "--"), is_help)) {
        print_line(command_help(name, command));
        return 0;
    }
    Invocation invocation = {{}, program, words, solver};
    try {
        invocation.arguments = parse_arguments(rest, command.operands, command.groups);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}\nSee: {} {} --help", error.what(), name, command.name));
    }
    return command.run(invocation);
}

int complain(std::string_view message, int code) {
    print_notice(fmt::format("phasecheck: {}", message));
    return code;
}

} // namespace

int run_command_line(int argc, const char* const* argv,
                     const std::shared_ptr<const Solver>& solver) {
    const int no_verdict = exit_code(Verdict::error);
    reserve_standard_streams();
    try {
        const int code = argc > 0 ? dispatch(argv[0], {argv + 1, argv + argc}, solver)
                                  : dispatch("phasecheck", {}, solver);
        const bool lost = output_was_lost();
        return code == 0 && lost ? complain("cannot write to standard output", no_verdict) : code;
    } catch (const InputError& error) {
        return complain(error.what(), exit_bad_input);
    } catch (const std::bad_alloc&) {
        return complain("out of memory", no_verdict);
    } catch (const std::exception& error) {
        return complain(error.what(), no_verdict);
    } catch (...) {
        return complain("stopped by an exception of unknown type", no_verdict);
    }
}

} // namespace phasecheck
