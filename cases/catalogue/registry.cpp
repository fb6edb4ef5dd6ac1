#include "judging/case.hpp"
#include "judging/refinement.hpp"
#include "phasecheck/cases/plan.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {

#define PHASECHECK_CASE(make) CaseDefinition make();
#define PHASECHECK_STUDY(make) StudyDefinition make();
#include "registry.inc"
#undef PHASECHECK_CASE
#undef PHASECHECK_STUDY

namespace {

struct Registry {
    std::vector<CaseDefinition> cases;
    std::vector<StudyDefinition> studies;
    std::vector<std::string> names; ///< the cases, then the studies

    Registry() {
#define PHASECHECK_CASE(make) cases.push_back(make());
#define PHASECHECK_STUDY(make) studies.push_back(make());
#include "registry.inc"
#undef PHASECHECK_CASE
#undef PHASECHECK_STUDY
        names = names_of(cases);
        for (const StudyDefinition& study : studies) {
            names.push_back(study.name);
        }
    }
};

const Registry& registry() {
    static const Registry instance;
    return instance;
}

/// The case itself, or the one that a study runs; null for a study of the references alone.
const CaseDefinition* underlying_case(const std::string& name) {
    const StudyDefinition* study = find_study(name);
    if (study == nullptr) {
        return find_case(name);
    }
    return study->members == nullptr ? nullptr : find_case(study->members({}).front().case_name);
}

} // namespace

const std::vector<CaseDefinition>& case_definitions() {
    return registry().cases;
}

const CaseDefinition* find_case(const std::string& name) {
    const std::size_t index = index_of_name("case", name, registry().names);
    return index < registry().cases.size() ? &registry().cases[index] : nullptr;
}

const StudyDefinition* find_study(const std::string& name) {
    const std::size_t index = index_of_name("case", name, registry().names);
    const std::size_t cases = registry().cases.size();
    return index < cases ? nullptr : &registry().studies[index - cases];
}

std::vector<std::string> check_names(const std::string& name) {
    const StudyDefinition* study = find_study(name);
    std::vector<Criterion> criteria = study == nullptr ? std::vector<Criterion>() : study->criteria;
    if (const CaseDefinition* definition = underlying_case(name)) {
        criteria.insert(criteria.end(), definition->criteria.begin(), definition->criteria.end());
        const std::vector<Criterion> refinement = refinement_criteria(*definition);
        criteria.insert(criteria.end(), refinement.begin(), refinement.end());
    }
    return names_of(criteria);
}

std::vector<OptionSpec> option_specs(const std::string& name) {
    const CaseDefinition* definition = underlying_case(name);
    return definition == nullptr ? std::vector<OptionSpec>() : definition->options;
}

std::vector<CaseSummary> list_cases() {
    std::vector<CaseSummary> summaries;
    for (const CaseDefinition& definition : registry().cases) {
        summaries.push_back({definition.name, definition.description});
        for (const OptionSpec& option : definition.options) {
            summaries.back().options.push_back(fmt::format("{}: {}", option.name, option.help));
        }
    }
    for (const StudyDefinition& study : registry().studies) {
        summaries.push_back({study.name, "Study: " + study.description});
    }
    return summaries;
}

} // namespace phasecheck
