#pragma once

#include "judging/model_definition.hpp"
#include "planning/survey.hpp"

#include <map>
#include <optional>
#include <string>

namespace phasecheck {

// What makes two stored runs the same problem. Every number is free of units, so that the runs may
// have been made in different ones.

/// All that the exact answer of a run, or the error of a scheme on it, depends on but the grid.
struct ProblemIdentity {
    const CaseDefinition* definition = nullptr;
    const ModelDefinition* model = nullptr;
    ModelIdentity physics = {};
    std::map<std::string, double> options = {};
    std::optional<StartShape> start = {}; ///< if the answer depends on it
};

ProblemIdentity identity_of(const Description& description, const Survey& survey);

// Each leaves room for numbers that were copied with four digits.
bool same_fluid(const ProblemIdentity& a, const ProblemIdentity& b);
bool same_problem(const ProblemIdentity& a, const ProblemIdentity& b);

} // namespace phasecheck
