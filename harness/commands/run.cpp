#include "command_line/command.hpp"
#include "command_line/condition_options.hpp"
#include "command_line/model_options.hpp"
#include "command_line/solver_options.hpp"
#include "running/output_folder.hpp"
#include "running/run_plan.hpp"

#include "phasecheck/base/bounds.hpp"
#include "phasecheck/cases/suite.hpp"
#include "phasecheck/reference/phase_field.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {
namespace {

std::vector<double> resolutions_of(const Arguments& arguments) {
    std::vector<double> resolutions;
    for (const std::string& list : arguments.texts("--resolution")) {
        for (const std::string& piece : split_at(list, ',')) {
            const double cells =
                require_above("--resolution", parse_number("--resolution", piece), 0);
            if (std::ranges::find(resolutions, cells) != resolutions.end()) {
                throw InputError(fmt::format("--resolution gives {} twice", cells));
            }
            resolutions.push_back(cells);
        }
    }
    return resolutions;
}

Tolerances tolerances_of(const Arguments& arguments) {
    Tolerances tolerances = {.headline = arguments.tolerance()};
    for (const auto& [name, value] : arguments.named_numbers("--check-tolerance")) {
        tolerances.by_check[name].relative =
            require_at_least("--check-tolerance " + name, value, 0);
    }
    for (const auto& [name, value] : arguments.named_numbers("--check-tolerance-abs")) {
        tolerances.by_check[name].absolute =
            require_at_least("--check-tolerance-abs " + name, value, 0);
    }
    return tolerances;
}

/// The flags that override what the solver declares of its model.
ModelParameters model_parameters_of(const Arguments& arguments, const std::string& model) {
    const ModelFlags flags = model_flags(arguments);
    if (flags.name && *flags.name != model) {
        throw InputError(
            fmt::format("--model is {}, but the solver has the model {}; an adapter declares its "
                        "own in [model]",
                        *flags.name, model));
    }
    ModelParameters parameters;
    if (flags.forcing) {
        parameters["forcing"] = to_string(*flags.forcing);
    }
    for (const auto& [name, value] : {std::pair("tau", flags.tau), std::pair("sigma", flags.sigma),
                                      std::pair("beta", flags.beta)}) {
        if (value) {
            parameters[name] = *value;
        }
    }
    return parameters;
}

std::vector<Request> requests_of(const Arguments& arguments, const std::string& model) {
    const auto suite_named = [&](const std::string& name) { return load_suite_for(model, name); };
    Settings settings = condition_settings(arguments);
    settings.resolutions = resolutions_of(arguments);
    settings.options = arguments.named_numbers("--set");
    settings.tolerances = tolerances_of(arguments);
    settings.model_parameters = model_parameters_of(arguments, model);

    std::vector<Request> requests;
    for (const std::string& name : arguments.operands) {
        requests.push_back({name});
    }
    if (const auto suite = arguments.parsed("--suite", suite_named)) {
        requests.insert(requests.end(), suite->requests.begin(), suite->requests.end());
    } else if (requests.empty() &&
               (arguments.words_for(condition_options()).empty() || phase_equation_named(model))) {
        requests = suite_named("smoke").requests;
    } else if (requests.empty()) {
        requests.push_back({"evaporation"});
    }
    for (Request& request : requests) {
        request.settings = overlay(request.settings, settings);
    }
    return requests;
}

int run(const Invocation& invocation) {
    const std::shared_ptr<const Solver> solver = chosen_solver(invocation);
    const std::vector<Request> requests =
        requests_of(invocation.arguments, solver->capabilities().model.name);
    Plan plan = plan_runs(requests, solver->capabilities());

    const std::vector<std::string> words = invocation.arguments.words_for(solver_options());
    for (Job& job : plan.jobs) {
        job.arguments.insert(job.arguments.end(), words.begin(), words.end());
    }
    for (Study& study : plan.studies) {
        study.arguments.insert(study.arguments.end(), words.begin(), words.end());
    }
    return run_plan(invocation, plan, *solver);
}

} // namespace

Command run_command() {
    const OptionGroup cases = {
        "Cases",
        {{"--suite", "NAME|FILE",
          "A suite, besides any cases named. With neither: evaporation if a condition is given, "
          "else the suite smoke"},
         {"--resolution", "N[,N...]",
          "The interface width in cells; several make a refinement study"},
         {"--set", "NAME=VALUE", "An option of the case, as `list` shows them", true},
         {"--tolerance", "REL", "The tolerance of each case's main checks; 0.01 is 1%"},
         {"--check-tolerance", "NAME=REL", "The relative tolerance of one check", true},
         {"--check-tolerance-abs", "NAME=ABS", "The absolute tolerance of one check", true}}};
    return {.name = "run",
            .summary = "Run a solver on cases, and judge it against their exact solutions",
            .operands = {"[CASE...]", 0, any_number},
            .groups = {cases, condition_options(), model_options(), solver_options(),
                       running_options(), output_options()},
            .examples = {"run --suite table",
                         "run evaporation --density-ratio 8 --pressure-fraction 0.9 --viscosity 1",
                         "run --suite smoke --solver my-solver.toml --baseline baseline.json"},
            .run = run};
}

} // namespace phasecheck
