#pragma once

#include "judging/model_definition.hpp"

namespace phasecheck {

// What the `[fluid]` and `[conditions]` of every one-component model share.

struct Law {
    EquationOfStatePtr eos;
    bool pressure_is_free = false; ///< it was given by its two densities, which leave that open
};

/// The pressure law of a `[fluid]` table, which may hold these other keys too.
Law read_law(const TomlTable& table, const std::filesystem::path& folder,
             std::vector<std::string> keys);

/// A positive number under its British or its American spelling.
std::optional<double> vapour_number(const TomlTable& table, const std::string& key);

/// Reads the pressure fraction and the case's options.
void read_conditions(const TomlTable& description, const CaseDefinition& definition,
                     Situation& situation);

} // namespace phasecheck
