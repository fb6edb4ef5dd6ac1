#include "planning/run_job.hpp"

#include "catalogue/registry.hpp"
#include "judging/judging.hpp"
#include "phasecheck/reference/errors.hpp"
#include "planning/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace phasecheck {
namespace {

template <class T> bool allows(const std::vector<T>& list, const T& item) {
    return std::ranges::find(list, item) != list.end();
}

bool asks_too_many_dimensions(const Settings& settings, const Capabilities& capabilities) {
    const auto asked = settings.options.find("dimensions");
    return asked != settings.options.end() && asked->second > capabilities.dimensions;
}

std::string too_few_dimensions(const Capabilities& capabilities) {
    return fmt::format("the solver is {}-dimensional",
                       capabilities.dimensions == 1 ? "one" : "two");
}

/// Why the solver cannot take this problem; empty if it can.
std::string reason_to_skip(const Problem& problem, const Capabilities& capabilities) {
    const std::string fluid = problem.fluid.eos().name();
    const ViscosityLaw law = problem.fluid.viscosity().stress.law;
    const bool one_component = !problem.fluid_pair;
    if (!capabilities.cases.empty() && !allows(capabilities.cases, problem.case_name)) {
        return "the solver does not offer the case " + problem.case_name;
    }
    if (one_component && !capabilities.fluids.empty() && !allows(capabilities.fluids, fluid)) {
        return "the solver does not have the fluid " + fluid;
    }
    if (one_component && law != capabilities.stress.law && !allows(capabilities.other_laws, law)) {
        return "the solver does not have the viscosity law " + to_string(law);
    }
    if (problem.dimensions() > capabilities.dimensions) {
        return too_few_dimensions(capabilities);
    }
    for (const Boundary& boundary : problem.boundaries) {
        if (boundary.wall == WallKind::mirror ? !allows(capabilities.boundaries, boundary.kind)
                                              : !allows(capabilities.solid_walls, boundary.wall)) {
            return fmt::format("the solver has no {} boundary", to_string(boundary));
        }
    }
    if (problem.drive && problem.drive->kind != capabilities.body_force) {
        return fmt::format("the solver does not declare body_force = \"{}\"",
                           to_string(problem.drive->kind));
    }
    return "";
}

std::string fluid_fingerprint(const Problem& problem) {
    return problem.fluid_pair ? fingerprint_of(*problem.fluid_pair) : fingerprint_of(problem.fluid);
}

} // namespace

Request completed(Request request, const CaseDefinition& definition,
                  const Capabilities& capabilities) {
    Settings& settings = request.settings;
    request.case_name = definition.name;
    const ModelDefinition& model = find_model(capabilities.model.name);
    settings.model_parameters = model.kind().checked(settings.model_parameters);
    if (definition.complete != nullptr) {
        definition.complete(settings, capabilities);
    }
    if (definition.refinement && settings.resolutions.size() < 2 &&
        !asks_too_many_dimensions(settings, capabilities)) {
        const std::vector<double> own = definition.refinement->resolutions(settings);
        std::erase_if(settings.resolutions, [&](double given) { return allows(own, given); });
        settings.resolutions.insert(settings.resolutions.end(), own.begin(), own.end());
    }
    model.complete(settings, definition, capabilities);
    std::ranges::sort(settings.resolutions);
    if (std::ranges::adjacent_find(settings.resolutions) != settings.resolutions.end()) {
        throw InputError("--resolution names the same value twice");
    }
    std::erase_if(settings.options, [&](const auto& option) {
        return !allows(names_of(definition.options), option.first);
    });
    validate_options(settings.options, definition.options);
    std::erase_if(settings.tolerances.by_check, [&](const auto& check) {
        return !allows(check_names(definition.name), check.first);
    });
    return request;
}

std::string condition_id(const Request& request, const Capabilities& capabilities) {
    return request.case_name +
           find_model(capabilities.model.name).condition_id(request.settings, capabilities) +
           named_parts(request.settings.options);
}

Job make_run_job(const std::string& id, const Request& request, const Capabilities& capabilities,
                 const RefinementRole& role) {
    const Settings& settings = request.settings;
    const ModelDefinition& model = find_model(capabilities.model.name);
    const CaseDefinition& definition = *find_case(request.case_name, model.kind().name);
    if (!definition.serves(model.kind().name)) {
        CaseResult skipped = {id, definition.name, Verdict::skipped};
        skipped.message = fmt::format("it does not apply to the model {}: {}", model.kind().name,
                                      model.why_not(definition));
        return {skipped, arguments_of(request), skipped.message};
    }
    if (definition.problem == nullptr) {
        CaseResult skipped = {id, definition.name, Verdict::skipped};
        skipped.message = fmt::format("for the model {}, only `check` has it", model.kind().name);
        return {skipped, arguments_of(request), skipped.message};
    }
    const Situation situation = model.requested(settings, definition, capabilities);
    Trial trial = {&definition, situation};
    trial.situation.options = settings.options;
    trial.situation.refining = role.refining;
    trial.situation.precision = capabilities.precision;
    trial.situation.order = capabilities.order;
    if (definition.prepare != nullptr) {
        definition.prepare(trial.situation, capabilities);
    }
    trial.tolerances = settings.tolerances;
    trial.allowance = std::max(role.allowance, model.allowance(situation, definition));

    CaseResult& header = trial.header = {id, definition.name};
    header.parameters = parameters_of(trial.situation, settings.resolutions.at(0));
    header.parameters.insert(settings.fluid.constants.begin(), settings.fluid.constants.end());
    if (settings.fluid.temperature) {
        header.parameters["temperature"] = *settings.fluid.temperature;
    }
    header.known_failure = request.known_failure;
    if (asks_too_many_dimensions(settings, capabilities)) {
        // Its problem may be large, so it is not even built.
        header.message = too_few_dimensions(capabilities);
        header.verdict = Verdict::skipped;
        return {header, arguments_of(request), header.message};
    }

    // Both are built once here, so that a bad request is refused before anything runs.
    definition.judge(trial.situation);
    Problem problem = definition.problem(trial.situation, capabilities);
    trial.end_time = problem.output_times.back();
    header.message = reason_to_skip(problem, capabilities);
    header.verdict = header.message.empty() ? Verdict::error : Verdict::skipped;

    Job job = {header, arguments_of(request)};
    Request anywhere = request;
    anywhere.settings.fluid_table.clear(); // a table counts by its contents, not by its path
    job.fingerprint = fmt::format("{} | {} | {} {} {} | {}", fmt::join(arguments_of(anywhere), " "),
                                  fluid_fingerprint(problem), role.refining, role.allowance,
                                  capabilities.follows_front, request.known_failure);
    // A small problem is kept; a large one is built again when its turn comes.
    if (problem.initial.grid.size() <= 5000) {
        job.problem = [kept = std::move(problem)] { return kept; };
    } else {
        job.problem = [&definition, kept = trial.situation, capabilities] {
            return definition.problem(kept, capabilities);
        };
    }
    job.judge = [trial](const SnapshotProducer& producer) { return judge_trial(trial, producer); };
    return job;
}

} // namespace phasecheck
