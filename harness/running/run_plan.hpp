#pragma once

#include "command_line/command.hpp"

#include "phasecheck/cases/plan.hpp"

namespace phasecheck {

/// `--jobs`, `--resume`, `--shard`, the launcher and the limit on work.
OptionGroup running_options();

Option jobs_option();
std::optional<int> jobs_given(const Arguments& arguments);

/// Runs a plan as those options and `output_options` say, and reports. Returns the exit code.
int run_plan(const Invocation& invocation, const Plan& plan, const Solver& solver);

} // namespace phasecheck
