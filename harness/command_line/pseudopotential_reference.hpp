#pragma once

#include "command_line/arguments.hpp"

namespace phasecheck {

/// Does `reference --model pseudopotential`.
void print_pseudopotential_reference(const Arguments& arguments);

} // namespace phasecheck
