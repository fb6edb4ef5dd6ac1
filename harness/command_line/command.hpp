#pragma once

#include "command_line/arguments.hpp"

#include "phasecheck/solvers/solver.hpp"

#include <memory>
#include <string>
#include <vector>

namespace phasecheck {

/// One use of a command.
struct Invocation {
    Arguments arguments;
    std::string program;            ///< as the user named it
    std::vector<std::string> words; ///< everything after the program
    /// The solver of a program that embeds this command line; null in `phasecheck` itself.
    std::shared_ptr<const Solver> solver;
};

/// A command is one file in commands/ that defines `Command NAME_command()`, and one line in
/// commands/commands.def.
struct Command {
    std::string name;
    std::string summary; ///< one line, for the list of commands
    Operands operands = {};
    std::vector<OptionGroup> groups = {};
    std::vector<std::string> examples = {}; ///< each without the program's name
    /// Returns the exit code. An InputError gives exit code 2, and any other exception 3.
    int (*run)(const Invocation&) = nullptr;
};

#define PHASECHECK_COMMAND(name) Command name##_command();
#include "commands/commands.def"
#undef PHASECHECK_COMMAND

} // namespace phasecheck
