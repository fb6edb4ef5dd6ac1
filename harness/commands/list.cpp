#include "command_line/command.hpp"
#include "command_line/help.hpp"
#include "command_line/terminal.hpp"

#include "phasecheck/cases/models.hpp"
#include "phasecheck/cases/plan.hpp"
#include "phasecheck/cases/suite.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <fmt/format.h>

namespace phasecheck {
namespace {

std::string cases_text() {
    std::string text = "Cases (run CASE), with their options (--set NAME=VALUE):\n";
    for (const CaseSummary& summary : list_cases()) {
        text += explained(summary.name, summary.description);
        for (const std::string& option : summary.options) {
            const std::size_t colon = option.find(": ");
            text += explained("    " + option.substr(0, colon),
                              colon == std::string::npos ? "" : option.substr(colon + 2));
        }
    }
    return text;
}

std::string models_text() {
    std::string text = "Models (name in [model]), with their keys and their cases:\n";
    for (const ModelSummary& model : list_models()) {
        text += explained(model.kind.name, model.kind.description);
        for (const ParameterSpec& key : model.kind.parameters) {
            text += explained("    " + key.name,
                              key.choices.empty()
                                  ? key.help
                                  : fmt::format("{}: {}", fmt::join(key.choices, ", "), key.help));
        }
        text += explained("    cases", fmt::format("{}", fmt::join(model.cases, ", ")));
    }
    return text;
}

std::string suites_text() {
    std::string text = "Suites (run --suite NAME):\n";
    for (const Suite& suite : built_in_suites()) {
        text += explained(suite.name, suite.description);
    }
    return text;
}

std::string fluids_text() {
    std::string text = "Fluids (--eos NAME), with their constants (--constant NAME=VALUE):\n";
    for (const FluidFamily& family : fluid_families()) {
        text += explained(family.name, family.formula);
        for (const ConstantSpec& constant : family.constants) {
            const std::string fallback =
                constant.fallback ? fmt::format(" (default: {})", *constant.fallback) : "";
            text += explained("    " + constant.name, constant.help + fallback);
        }
    }
    text.pop_back();
    return text;
}

int list(const Invocation& /*invocation*/) {
    print_line(cases_text());
    print_line(models_text());
    print_line(suites_text());
    print_line(fluids_text());
    return 0;
}

} // namespace

Command list_command() {
    return {.name = "list", .summary = "List the cases, models, suites and fluids", .run = list};
}

} // namespace phasecheck
