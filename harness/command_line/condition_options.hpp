#pragma once

#include "command_line/arguments.hpp"

#include "phasecheck/cases/request.hpp"

namespace phasecheck {

/// The options that choose a fluid and its state.
OptionGroup condition_options();

/// Settings that hold what those options gave, and nothing else.
Settings condition_settings(const Arguments& arguments);

} // namespace phasecheck
