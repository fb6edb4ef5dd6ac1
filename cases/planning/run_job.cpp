#include "planning/run_job.hpp"

#include "judging/judging.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/front.hpp"
#include "planning/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace phasecheck {
namespace {

template <class T> bool allows(const std::vector<T>& list, const T& item) {
    return std::ranges::find(list, item) != list.end();
}

/// Landau at ratio 8, or else the solver's first fluid at T = 0.9 T_c.
FluidChoice default_fluid(const Capabilities& capabilities) {
    const std::vector<std::string> families = names_of(fluid_families());
    if (!allows<std::string>(capabilities.fluids, "landau")) {
        for (const std::string& name : capabilities.fluids) {
            if (allows(families, name)) {
                return {.eos = name, .temperature = 0.9};
            }
        }
    }
    return {.density_ratio = 8};
}

/// A cold real fluid falls to its vapour in much less than ξ. Its default grid is made finer until
/// ln ρ changes from cell to cell no faster than it may in the fluids that the tolerances are for.
double default_resolution(const CaseDefinition& definition, const FluidChoice& choice) {
    constexpr double usual_steepness = 1.5; // ξ max d(ln ρ)/dx; Landau's is below √2
    const Fluid fluid(make_equation_of_state(choice), 1);
    const Profile profile = flat_profile(fluid);
    const Saturation& phases = fluid.saturation();
    constexpr int samples = 40;
    double steepest = 0;
    for (int i = 1; i < samples; ++i) {
        const double density =
            phases.vapour_density *
            std::pow(phases.liquid_density / phases.vapour_density, 1.0 * i / samples);
        steepest = std::max(steepest,
                            fluid.interface_width() * profile.slope_at_density(density) / density);
    }
    return std::ceil(definition.resolution * std::max(1.0, steepest / usual_steepness));
}

Stress stress_for(const Settings& settings, const Capabilities& capabilities) {
    Stress stress = capabilities.stress;
    stress.law = settings.viscosity_law.value_or(stress.law);
    return stress;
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
    if (!capabilities.cases.empty() && !allows(capabilities.cases, problem.case_name)) {
        return "the solver does not offer the case " + problem.case_name;
    }
    if (!capabilities.fluids.empty() && !allows(capabilities.fluids, fluid)) {
        return "the solver does not have the fluid " + fluid;
    }
    if (law != capabilities.stress.law && !allows(capabilities.other_laws, law)) {
        return "the solver does not have the viscosity law " + to_string(law);
    }
    if (problem.dimensions() > capabilities.dimensions) {
        return too_few_dimensions(capabilities);
    }
    for (const Boundary& boundary : problem.boundaries) {
        if (!allows(capabilities.boundaries, boundary.kind)) {
            return fmt::format("the solver has no {} boundary", to_string(boundary.kind));
        }
    }
    return "";
}

} // namespace

Request completed(Request request, const CaseDefinition& definition,
                  const Capabilities& capabilities) {
    Settings& settings = request.settings;
    request.case_name = definition.name;
    if (settings.fluid.empty()) {
        settings.fluid = default_fluid(settings.eos_named ? Capabilities() : capabilities);
    }
    if (!settings.fluid.custom) {
        settings.fluid.eos = find_fluid_family(settings.fluid.eos).name;
    }
    if (!definition.pressure_fraction) {
        settings.pressure_fraction.reset();
    } else if (!settings.pressure_fraction) {
        settings.pressure_fraction =
            (*definition.pressure_fraction)[settings.fluid.density_ratio == 8 ? 0 : 1];
    }
    settings.viscosity = settings.viscosity.value_or(default_viscosity);
    if (definition.complete != nullptr) {
        definition.complete(settings, capabilities);
    }
    if (definition.refinement && settings.resolutions.size() < 2 &&
        !asks_too_many_dimensions(settings, capabilities)) {
        const std::vector<double> own = definition.refinement->resolutions(settings);
        std::erase_if(settings.resolutions, [&](double given) { return allows(own, given); });
        settings.resolutions.insert(settings.resolutions.end(), own.begin(), own.end());
    } else if (settings.resolutions.empty()) {
        settings.resolutions = {default_resolution(definition, settings.fluid)};
    }
    std::ranges::sort(settings.resolutions);
    if (std::ranges::adjacent_find(settings.resolutions) != settings.resolutions.end()) {
        throw InputError("--resolution names the same value twice");
    }
    for (const double resolution : settings.resolutions) {
        require_at_least("--resolution (ξ in cells)", resolution, 2);
    }
    std::erase_if(settings.options, [&](const auto& option) {
        return !allows(names_of(definition.options), option.first);
    });
    std::erase_if(settings.tolerances.by_check, [&](const auto& check) {
        return !allows(check_names(definition.name), check.first);
    });
    return request;
}

std::string condition_id(const Request& request, const Capabilities& capabilities) {
    const Settings& settings = request.settings;
    const FluidChoice& fluid = settings.fluid;
    std::string id = request.case_name;
    id += fluid.density_ratio ? fmt::format("-r{}", *fluid.density_ratio)
                              : "-" + (fluid.custom ? fluid.custom->name() : fluid.eos);
    id += fluid.temperature ? fmt::format("-T{}", *fluid.temperature) : "";
    id += unusual_parts({}, fluid.constants);
    id += settings.pressure_fraction ? fmt::format("-p{}", *settings.pressure_fraction) : "";
    id += fmt::format("-nu{}", settings.viscosity.value());
    return id + unusual_parts(stress_for(settings, capabilities), settings.options);
}

Job make_run_job(const std::string& id, const Request& request, const Capabilities& capabilities,
                 const RefinementRole& role) {
    const Settings& settings = request.settings;
    const CaseDefinition& definition = *find_case(request.case_name);
    const Condition condition = {settings.fluid, settings.pressure_fraction.value_or(1),
                                 settings.viscosity.value(), stress_for(settings, capabilities)};
    if (!definition.pressure_fraction) {
        require_above("the viscosity, which brings this case to rest,", condition.viscosity, 0);
    }
    Trial trial = {&definition,
                   {starred_fluid(condition), condition.pressure_fraction, settings.options,
                    settings.resolutions.at(0), role.refining}};
    trial.situation.precision = capabilities.precision;
    trial.situation.order = capabilities.order;
    trial.tolerances = settings.tolerances;
    trial.allowance = role.allowance;

    CaseResult& header = trial.header = {id, definition.name};
    header.parameters = parameters_of(trial.situation, trial.situation.resolution);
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
                                  fingerprint_of(problem.fluid), role.refining, role.allowance,
                                  capabilities.follows_front, request.known_failure);
    // A small problem is kept; a large one is built again when its turn comes.
    if (problem.initial.grid.size() <= 5000) {
        job.problem = [kept = std::move(problem)] { return kept; };
    } else {
        job.problem = [&definition, situation = trial.situation, capabilities] {
            return definition.problem(situation, capabilities);
        };
    }
    job.judge = [trial](const SnapshotProducer& producer) { return judge_trial(trial, producer); };
    return job;
}

} // namespace phasecheck
