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
        for (const StudyDefinition& study : studies) {
            if (std::ranges::count(names, study.name) == 0) {
                names.push_back(study.name);
            }
        }
    }

    const std::string& spelling_of(const std::string& name) const {
        return names[index_of_name("case", name, names)];
    }
};

const Registry& registry() {
    static const Registry instance;
    return instance;
}

std::vector<const StudyDefinition*> studies_named(const std::string& name) {
    const std::string& spelling = registry().spelling_of(name);
    std::vector<const StudyDefinition*> found;
    for (const StudyDefinition& study : registry().studies) {
        if (study.name == spelling) {
            found.push_back(&study);
        }
    }
    return found;
}

/// The definitions of the case itself, or of the one that a study runs.
std::vector<const CaseDefinition*> underlying_cases(const std::string& name) {
    std::vector<const CaseDefinition*> found;
    for (const StudyDefinition* study : studies_named(name)) {
        if (study->members != nullptr) {
            found.push_back(find_case(study->members({}).front().case_name, study->model));
        }
    }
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

const StudyDefinition* find_study(const std::string& name, const std::string& model) {
    const std::vector<const StudyDefinition*> named = studies_named(name);
    const auto own = std::ranges::find(named, model, &StudyDefinition::model);
    return own != named.end() ? *own : (named.empty() ? nullptr : named.front());
}

const CaseDefinition& case_of(const CaseResult& run) {
    const CaseDefinition* definition = find_case(run.case_name, model_of(run));
    if (definition == nullptr) {
        throw InputError(run.id + " is a study, and not one run");
    }
    return *definition;
}

std::vector<std::string> check_names(const std::string& name) {
    std::vector<Criterion> criteria;
    for (const StudyDefinition* study : studies_named(name)) {
        add_new(study->criteria, criteria);
    }
    for (const CaseDefinition* definition : underlying_cases(name)) {
        add_new(definition->criteria, criteria);
        add_new(refinement_criteria(*definition), criteria);
    }
    return names_of(criteria);
}

std::vector<OptionSpec> option_specs(const std::string& name, const std::string& model) {
    std::vector<const CaseDefinition*> definitions = underlying_cases(name);
    std::stable_partition(definitions.begin(), definitions.end(),
                          [&](const CaseDefinition* each) { return each->serves(model); });
    std::vector<OptionSpec> options;
    for (const CaseDefinition* definition : definitions) {
        add_new(definition->options, options);
        for (const OptionSpec& own :
             model.empty() ? definition->options : std::vector<OptionSpec>()) {
            OptionSpec& widest = *std::ranges::find(options, own.name, &OptionSpec::name);
            widest.lowest = std::min(widest.lowest, own.lowest);
            widest.highest = std::max(widest.highest, own.highest);
        }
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
