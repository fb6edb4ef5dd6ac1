#include "catalogue/registry.hpp"
#include "judging/case.hpp"
#include "judging/refinement.hpp"
#include "phasecheck/cases/plan.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {
namespace {

/// The parameters on which all the runs agree.
NamedValues common_parameters(const std::vector<const CaseResult*>& runs) {
    NamedValues common = runs.empty() ? NamedValues() : runs.front()->parameters;
    for (const CaseResult* run : runs) {
        std::erase_if(common, [&](const auto& parameter) {
            const auto found = run->parameters.find(parameter.first);
            return found == run->parameters.end() || found->second != parameter.second;
        });
    }
    return common;
}

/// A run that failed its tolerance still has figures to study; one that is unsteady or has lost
/// its fronts does not.
bool has_figures(const CaseResult& run) {
    if (run.verdict == Verdict::skipped || run.verdict == Verdict::error || !is_steady(run)) {
        return false;
    }
    const CaseDefinition& definition = case_of(run);
    return definition.refinement ? !run.checks.empty()
                                 : run.find_check(definition.criteria.front().name) != nullptr;
}

} // namespace

CaseResult conclude(const Study& study, const std::vector<CaseResult>& results) {
    std::vector<const CaseResult*> runs;
    for (const std::string& id : study.members) {
        const auto found = std::ranges::find(results, id, &CaseResult::id);
        if (found == results.end()) {
            throw InputError(fmt::format("the study {} needs the result of {}", study.id, id));
        }
        runs.push_back(&*found);
    }
    const bool refinement = study.kind == refinement_kind;
    const StudyDefinition* definition =
        refinement ? nullptr
                   : find_study(study.kind, runs.empty() ? default_model : model_of(*runs.front()));
    if (refinement ? runs.size() < 2 : definition == nullptr) {
        throw InputError(fmt::format("{} is not a study that can be concluded", study.id));
    }
    CaseResult header = {study.id, refinement ? runs.front()->case_name : study.kind};
    header.parameters = study.parameters;
    header.parameters.merge(common_parameters(runs));
    header.members = study.members;
    header.known_failure = study.known_failure;
    if (runs.empty()) {
        header.parameters[references_only_parameter] = true;
    }

    if (const auto lacking =
            std::ranges::find_if(runs, [](const CaseResult* run) { return !has_figures(*run); });
        lacking != runs.end()) {
        const CaseResult& run = **lacking;
        header.verdict = run.verdict == Verdict::pass ? Verdict::inconclusive : run.verdict;
        header.message = fmt::format("its run {} gave nothing to study: {}", run.id, run.message);
        return header;
    }
    const double usual = runs.empty() ? 1 : case_of(*runs.front()).criteria.front().tolerance;
    Findings findings(header, study.tolerances, usual);
    (refinement ? refinement_of(case_of(*runs.front())) : definition->conclude)(study.parameters,
                                                                                runs, findings);
    CaseResult result = findings.finish();
    // Runs that are all wrong in the same way agree with each other too.
    const auto doubtful = std::ranges::find_if(
        runs, [](const CaseResult* run) { return run->verdict != Verdict::pass; });
    if (result.verdict == Verdict::pass && doubtful != runs.end()) {
        result.verdict = (*doubtful)->verdict;
        result.message =
            fmt::format("its own checks hold, but its run {} did not pass", (*doubtful)->id);
    }
    return result;
}

} // namespace phasecheck
