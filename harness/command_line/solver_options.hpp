#pragma once

#include "command_line/command.hpp"

#include <memory>

namespace phasecheck {

/// The options that choose the solver and set it up.
OptionGroup solver_options();

std::shared_ptr<const Solver> chosen_solver(const Invocation& invocation);

} // namespace phasecheck
