#pragma once

#include "judging/case.hpp"
#include "phasecheck/solvers/toml_table.hpp"

#include <filesystem>

namespace phasecheck {

/// The `[fluid]`, `[conditions]` and `precision` of a run description, in the user's own units.
Situation read_situation(const TomlTable& description, const CaseDefinition& definition,
                         const std::filesystem::path& folder);

} // namespace phasecheck
