#include "catalogue/registry.hpp"
#include "judging/judging.hpp"
#include "judging/refinement.hpp"
#include "phasecheck/reference/errors.hpp"
#include "planning/parameters.hpp"
#include "planning/run_job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace phasecheck {
namespace {

/// Refuses a setting that none of the requested cases has a use for.
void validate(const std::vector<Request>& requests, const std::string& model) {
    std::vector<OptionSpec> options;
    std::vector<std::string> checks;
    bool open = false;
    for (const Request& request : requests) {
        std::ranges::copy(option_specs(request.case_name, model), std::back_inserter(options));
        std::ranges::copy(check_names(request.case_name), std::back_inserter(checks));
        const CaseDefinition* definition = find_case(request.case_name);
        open = open || (definition != nullptr && definition->pressure_fraction);
    }
    std::ranges::sort(checks);
    checks.erase(std::unique(checks.begin(), checks.end()), checks.end());
    for (const Request& request : requests) {
        const Settings& settings = request.settings;
        validate_options(settings.options, options);
        if (settings.options.contains("period")) {
            throw InputError("period describes stored output; `run` chooses its own");
        }
        if (settings.pressure_fraction.value_or(1) != 1 && !open) {
            throw InputError(fmt::format("{} takes no pressure fraction", request.case_name));
        }
        require_above("--tolerance", settings.tolerances.headline.value_or(1), 0);
        for (const auto& [name, tolerance] : settings.tolerances.by_check) {
            if (!std::ranges::binary_search(checks, name)) {
                throw InputError(unknown_name("check", name, checks));
            }
            require_at_least("the tolerance of " + name, tolerance.relative.value_or(0), 0);
            require_at_least("the tolerance of " + name, tolerance.absolute.value_or(0), 0);
        }
    }
}

/// The capabilities, with the model's name and parameters checked and spelt as the model does.
Capabilities with_checked_model(Capabilities capabilities) {
    try {
        const ModelKind& kind = find_model(capabilities.model.name).kind();
        capabilities.model = {kind.name, kind.checked(capabilities.model.parameters)};
        for (const ParameterSpec& spec : kind.parameters) {
            if (spec.required && !capabilities.model.parameters.contains(spec.name)) {
                throw InputError(fmt::format("{} is missing: {}", spec.name, spec.help));
            }
        }
    } catch (const InputError& error) {
        throw InputError(fmt::format("the solver's [model]: {}", error.what()));
    }
    return capabilities;
}

/// Gathers runs and studies. A run that several requests need is made once.
class Planner {
public:
    explicit Planner(const Capabilities& capabilities) : capabilities_(capabilities) {}

    void add(const Request& request) {
        if (const StudyDefinition* study =
                find_study(request.case_name, capabilities_.model.name)) {
            add_study(*study, request);
        } else {
            add_case(request);
        }
    }

    Plan finish() {
        Plan plan = {{}, studies_};
        for (const Run& run : runs_) {
            at_origin(run.request, [&] {
                plan.jobs.push_back(make_run_job(run.id, run.request, capabilities_, run.role));
            });
        }
        return plan;
    }

    /// Runs `action`, and puts the place of a suite's entry before any complaint.
    static void at_origin(const Request& request, const std::function<void()>& action) {
        try {
            action();
        } catch (const InputError& error) {
            throw InputError((request.origin.empty() ? "" : request.origin + ": ") + error.what());
        }
    }

private:
    struct Run {
        std::string id;
        Request request;
        RefinementRole role;
    };

    std::string claim(const std::string& id) {
        return *ids_.insert(
                        unused_id(id, [&](const std::string& each) { return ids_.contains(each); }))
                    .first;
    }

    static std::string key_of(const Request& request) {
        return fmt::format("{}|{}|{}", fmt::join(arguments_of(request), " "), request.known_failure,
                           fmt::ptr(request.settings.fluid.custom));
    }

    std::string add_run(Request request, const CaseDefinition& definition,
                        const RefinementRole& role) {
        std::erase_if(request.settings.tolerances.by_check, [&](const auto& check) {
            return std::ranges::count(definition.criteria, check.first, &Criterion::name) == 0;
        });
        const auto [place, is_new] = run_index_.emplace(key_of(request), runs_.size());
        if (is_new) {
            runs_.push_back({claim(fmt::format("{}-n{}", condition_id(request, capabilities_),
                                               request.settings.resolutions[0])),
                             request, role});
        }
        // A shared run is measured as sharply, and judged as strictly, as any request needs.
        Run& run = runs_[place->second];
        run.role = {run.role.refining || role.refining,
                    std::min(run.role.allowance, role.allowance)};
        return run.id;
    }

    /// Returns the id of the finest run.
    std::string add_case(const Request& asked) {
        const CaseDefinition& definition = *find_case(asked.case_name, capabilities_.model.name);
        if (!definition.serves(capabilities_.model.name) || definition.problem == nullptr) {
            runs_.push_back({claim(definition.name), asked, {}});
            return runs_.back().id;
        }
        const Request request = completed(asked, definition, capabilities_);
        const std::vector<double>& resolutions = request.settings.resolutions;
        std::vector<std::string> members;
        for (const double resolution : resolutions) {
            Request single = request;
            single.settings.resolutions = {resolution};
            members.push_back(
                add_run(single, definition,
                        {resolutions.size() > 1,
                         coarse_grid_allowance(definition, resolution, resolutions.back())}));
        }
        if (members.size() > 1 && !definition.is_exact) {
            record(fmt::format("{}-n{}", condition_id(request, capabilities_),
                               fmt::join(resolutions, ",")),
                   refinement_kind, request, members,
                   {{given::formal_order.name, capabilities_.order}});
        }
        return members.back();
    }

    void add_study(const StudyDefinition& study, Request request) {
        if (study.members != nullptr && capabilities_.model.name != study.model) {
            throw InputError(fmt::format("{} is a study of the model {}, and the solver has {}",
                                         study.name, study.model, capabilities_.model.name));
        }
        request.case_name = study.name;
        std::vector<std::string> members;
        for (Request& member :
             study.members == nullptr ? std::vector<Request>() : study.members(request.settings)) {
            member.known_failure = request.known_failure;
            member.origin = request.origin;
            members.push_back(add_case(member));
        }
        std::erase_if(request.settings.tolerances.by_check, [&](const auto& check) {
            return std::ranges::count(check_names(study.name), check.first) == 0;
        });
        record(study.name, study.name, request, members, {});
    }

    void record(const std::string& id, const std::string& kind, const Request& request,
                const std::vector<std::string>& members, const NamedValues& parameters) {
        if (study_keys_.insert(key_of(request)).second) {
            studies_.push_back({claim(id), kind, members, parameters, request.settings.tolerances,
                                request.known_failure, arguments_of(request)});
        }
    }

    const Capabilities& capabilities_;
    std::vector<Run> runs_;
    std::vector<Study> studies_;
    std::map<std::string, std::size_t> run_index_;
    std::set<std::string> study_keys_;
    std::set<std::string> ids_;
};

} // namespace

Plan plan_runs(const std::vector<Request>& requests, const Capabilities& capabilities) {
    const Capabilities checked = with_checked_model(capabilities);
    validate(requests, checked.model.name);
    // A misspelt capability would otherwise skip cases in silence.
    for (const std::string& name : capabilities.cases) {
        if (std::ranges::count(case_definitions(), name, &CaseDefinition::name) == 0) {
            throw InputError("the solver declares an " +
                             unknown_name("case", name, names_of(list_cases())));
        }
    }
    Planner planner(checked);
    for (const Request& request : requests) {
        Planner::at_origin(request, [&] { planner.add(request); });
    }
    return planner.finish();
}

} // namespace phasecheck
