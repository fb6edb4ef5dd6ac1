#pragma once

#include "judging/model_definition.hpp"

namespace phasecheck {

const std::vector<std::unique_ptr<ModelDefinition>>& model_definitions();

/// Throws an InputError with the nearest name.
const ModelDefinition& find_model(const std::string& name);

/// The name of the model that a result was judged by.
std::string model_of(const CaseResult& result);

/// Models may have definitions of their own for one name.
const std::vector<CaseDefinition>& case_definitions();

/// Each is null if the name is not of its kind, and throws an InputError if it is of neither. The
/// case or study is the one that serves the model, if any does.
const CaseDefinition* find_case(const std::string& name, const std::string& model = default_model);
const StudyDefinition* find_study(const std::string& name,
                                  const std::string& model = default_model);

/// The case of a run.
const CaseDefinition& case_of(const CaseResult& run);

/// Every check that a request for this name can lead to, with any model.
std::vector<std::string> check_names(const std::string& name);

/// Every option that a request for this name can take, with any model. Each has the range that this
/// model gives it; or, with no model, one that holds them all.
std::vector<OptionSpec> option_specs(const std::string& name, const std::string& model = {});

} // namespace phasecheck
