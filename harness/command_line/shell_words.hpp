#pragma once

#include <string>
#include <vector>

namespace phasecheck {

/// A command that a shell reads back as exactly this program and these arguments. It is one line
/// of printable text.
std::string shell_command(const std::string& program, const std::vector<std::string>& arguments);

} // namespace phasecheck
