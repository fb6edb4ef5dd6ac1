#pragma once

#include "command_line/command.hpp"

#include <string>
#include <vector>

namespace phasecheck {

std::string program_help(const std::string& program, const std::vector<Command>& commands);
std::string command_help(const std::string& program, const Command& command);

/// An indented term with its explanation beside it, wrapped to the width of a terminal.
std::string explained(const std::string& term, const std::string& explanation);

} // namespace phasecheck
