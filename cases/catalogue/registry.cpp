#include "catalogue/registry.hpp"

#include "judging/refinement.hpp"
#include "phasecheck/cases/models.hpp"
#include "phasecheck/cases/plan.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {

#define PHASECHECK_MODEL(make) std::unique_ptr<ModelDefinition> make();
#define PHASECHECK_CASE(make) CaseDefinition make();
#define PHASECHECK_STUDY(make) StudyDefinition make();
#include "registry.inc"
#undef PHASECHECK_MODEL
#undef PHASECHECK_CASE
#undef PHASECHECK_STUDY

namespace {

/// Adds the items whose names are new.
template <class Item> void add_new(const std::vector<Item>& items, std::vector<Item>& list) {
    for (const Item& item : items) {
        if (std::ranges::count(list, item.name, &Item::name) == 0) {
            list.push_back(item);
        }
    }
}

struct Registry {
    std::vector<std::unique_ptr<ModelDefinition>> models;
    std::vector<CaseDefinition> cases;
    std::vector<StudyDefinition> studies;
    std::vector<std::string> names; ///< the cases, then the studies, each once

    Registry() {
#define PHASECHECK_MODEL(make) models.push_back(make());
#define PHASECHECK_CASE(make) cases.push_back(make());
#define PHASECHECK_STUDY(make) studies.push_back(make());
#include "registry.inc"
#undef PHASECHECK_MODEL
#undef PHASECHECK_CASE
#undef PHASECHECK_STUDY
        for (const CaseDefinition& definition : cases) {
            if (std::ranges::count(names, definition.name) == 0) {
                names.push_back(definition.name);
            }
        }
        std::ranges::copy(names_of(studies), std::back_inserter(names));
    }

    const std::string& spelling_of(const std::string& name) const {
        return names[index_of_name("case", name, names)];
    }
};

const Registry& registry() {
    static const Registry instance;
    return instance;
}

/// The definitions of the case itself, or of the one that a study runs.
std::vector<const CaseDefinition*> underlying_cases(const std::string& name) {
    if (const StudyDefinition* study = find_study(name)) {
        return study->members == nullptr
                   ? std::vector<const CaseDefinition*>()
                   : std::vector{find_case(study->members({}).front().case_name, study->model)};
    }
    std::vector<const CaseDefinition*> found;
    for (const CaseDefinition& definition : registry().cases) {
        if (definition.name == registry().spelling_of(name)) {
            found.push_back(&definition);
        }
    }
    return found;
}

} // namespace

const std::vector<std::unique_ptr<ModelDefinition>>& model_definitions() {
    return registry().models;
}

const ModelDefinition& find_model(const std::string& name) {
    std::vector<std::string> names;
    for (const auto& model : registry().models) {
        names.push_back(model->kind().name);
    }
    return *registry().models[index_of_name("model", name, names)];
}

std::string model_of(const CaseResult& result) {
    return given::model.find(result).value_or(default_model);
}

const std::vector<CaseDefinition>& case_definitions() {
    return registry().cases;
}

const CaseDefinition* find_case(const std::string& name, const std::string& model) {
    if (find_study(name) != nullptr) {
        return nullptr;
    }
    const std::vector<const CaseDefinition*> named = underlying_cases(name);
    const auto serving = std::ranges::find_if(
        named, [&](const CaseDefinition* each) { return each->serves(model); });
    return serving == named.end() ? named.front() : *serving;
}

const StudyDefinition* find_study(const std::string& name) {
    const std::vector<StudyDefinition>& studies = registry().studies;
    const auto found =
        std::ranges::find(studies, registry().spelling_of(name), &StudyDefinition::name);
    return found == studies.end() ? nullptr : &*found;
}

const CaseDefinition& case_of(const CaseResult& run) {
    const CaseDefinition* definition = find_case(run.case_name, model_of(run));
    if (definition == nullptr) {
        throw InputError(run.id + " is a study, and not one run");
    }
    return *definition;
}

std::vector<std::string> check_names(const std::string& name) {
    const StudyDefinition* study = find_study(name);
    std::vector<Criterion> criteria = study == nullptr ? std::vector<Criterion>() : study->criteria;
    for (const CaseDefinition* definition : underlying_cases(name)) {
        add_new(definition->criteria, criteria);
        add_new(refinement_criteria(*definition), criteria);
    }
    return names_of(criteria);
}

std::vector<OptionSpec> option_specs(const std::string& name) {
    std::vector<OptionSpec> options;
    for (const CaseDefinition* definition : underlying_cases(name)) {
        add_new(definition->options, options);
    }
    return options;
}

std::vector<CaseSummary> list_cases() {
    std::vector<CaseSummary> summaries;
    for (const std::string& name : registry().names) {
        if (const StudyDefinition* study = find_study(name)) {
            summaries.push_back({name, "Study: " + study->description});
            continue;
        }
        summaries.push_back({name, find_case(name)->description});
        for (const OptionSpec& option : option_specs(name)) {
            summaries.back().options.push_back(fmt::format("{}: {}", option.name, option.help));
        }
    }
    return summaries;
}

std::vector<ModelSummary> list_models() {
    std::vector<ModelSummary> summaries;
    for (const auto& model : registry().models) {
        summaries.push_back({model->kind()});
        for (const CaseDefinition& definition : registry().cases) {
            if (definition.serves(model->kind().name)) {
                summaries.back().cases.push_back(definition.name);
            }
        }
    }
    return summaries;
}

} // namespace phasecheck
