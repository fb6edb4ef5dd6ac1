#pragma once

#include "phasecheck/solvers/solver.hpp"

#include <filesystem>
#include <map>
#include <memory>
#include <string>

namespace phasecheck {

/// An external program as a solver. `variables` fill or override the adapter's `[variables]`.
/// Throws an InputError if the adapter is unreadable or its program cannot be found.
std::shared_ptr<const Solver>
load_adapter(const std::filesystem::path& file,
             const std::map<std::string, std::string>& variables = {});

} // namespace phasecheck
