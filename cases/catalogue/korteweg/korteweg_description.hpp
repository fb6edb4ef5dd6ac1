#pragma once

#include "judging/model_definition.hpp"

namespace phasecheck {

/// The `[fluid]` and `[conditions]` of a run description, in the user's own units.
Situation describe_korteweg(const TomlTable& description, const CaseDefinition& definition,
                            const std::filesystem::path& folder);

} // namespace phasecheck
