#pragma once

// What `run`, `check`, `merge` and `compare` share when they compare with a baseline.

#include "command_line/arguments.hpp"

#include "phasecheck/harness/baseline.hpp"

#include <vector>

namespace phasecheck {

std::vector<Option> baseline_rule_options();

BaselineRule baseline_rule(const Arguments& arguments);

/// Prints the changes, regressions first, and after a regression how to accept it.
void print_comparison(const Comparison& comparison);

} // namespace phasecheck
