#pragma once

#include "phasecheck/solvers/solver.hpp"

#include <memory>

namespace phasecheck {

/// The whole `phasecheck` command line; returns its exit code. If `solver` is given, it is the
/// one that `run` uses unless `--solver` names another.
int run_command_line(int argc, const char* const* argv,
                     const std::shared_ptr<const Solver>& solver = nullptr);

} // namespace phasecheck
