#include "command_line/command.hpp"
#include "command_line/condition_options.hpp"
#include "command_line/front_text.hpp"
#include "command_line/model_options.hpp"
#include "command_line/pseudopotential_reference.hpp"
#include "command_line/sweep.hpp"
#include "command_line/terminal.hpp"
#include "running/parallel.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front_comparison.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/format.h>

#include <atomic>

namespace phasecheck {
namespace {

Stress stress_of(const Arguments& arguments, ViscosityLaw law) {
    const Stress stress = {
        .form = arguments.parsed("--stress", parse_stress_form).value_or(StressForm::two_nu),
        .bulk_ratio = arguments.number_at_least("--bulk-viscosity-ratio", 0).value_or(0),
        .law = law,
        .liquid_ratio = arguments.number_above("--liquid-viscosity-ratio", 0).value_or(1)};
    if (stress.form != StressForm::four_thirds) {
        arguments.refuse({"--bulk-viscosity-ratio"}, "needs --stress 4/3nu");
    }
    if (law != ViscosityLaw::per_phase && law != ViscosityLaw::per_phase_dynamic) {
        arguments.refuse({"--liquid-viscosity-ratio"},
                         "needs --viscosity-law per-phase or per-phase-dynamic");
    } else if (!arguments.has("--liquid-viscosity-ratio")) {
        throw InputError("a per-phase --viscosity-law needs --liquid-viscosity-ratio");
    }
    return stress;
}

Condition condition_of(const Arguments& arguments) {
    arguments.refuse({"--forcing", "--tau", "--sigma", "--beta"}, "needs --model pseudopotential");
    const Settings settings = condition_settings(arguments);
    if (settings.fluid.empty()) {
        throw InputError("choose a fluid: --density-ratio R, or --eos NAME --temperature T/Tc");
    }
    for (const char* name : {"--pressure-fraction", "--viscosity"}) {
        if (!arguments.has(name)) {
            throw InputError(fmt::format("the condition needs {}", name));
        }
    }
    return {settings.fluid, *settings.pressure_fraction, *settings.viscosity,
            stress_of(arguments, settings.viscosity_law.value_or(ViscosityLaw::kinematic))};
}

void print_sweep(const Arguments& arguments) {
    const SweepTable table(arguments);
    std::vector<Condition> conditions;
    conditions.reserve(table.size());
    for (std::size_t i = 0; i < table.size(); ++i) {
        conditions.push_back(condition_of(table.arguments_at(i)));
    }

    std::vector<std::string> rows(table.size());
    std::atomic<bool> any_front = false;
    for_each_in_parallel(table.size(), available_cores(), [&](std::size_t i) {
        const FrontSolutions fronts = fronts_or_reason(conditions[i]);
        if (has_any_front(fronts)) {
            any_front = true;
        }
        rows[i] = fronts_csv_row(fronts);
    });
    if (!any_front) {
        throw NoSolution("no point of the sweep has a front; at the first, " +
                         fronts_or_reason(conditions.front()).viscous_exact.reason);
    }
    print_line(table.csv(fronts_csv_header(), rows));
}

int reference(const Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    if (model_flags(arguments).name == "pseudopotential") {
        print_pseudopotential_reference(arguments);
        return 0;
    }
    if (const auto model = model_flags(arguments).name; model && model != "korteweg") {
        throw InputError(fmt::format("the model {} has no evaporating front; `check` and `run` "
                                     "show its exact answers in their reports",
                                     *model));
    }
    if (arguments.has("--sweep")) {
        print_sweep(arguments);
        return 0;
    }
    const Condition condition = condition_of(arguments);
    const Fluid fluid = starred_fluid(condition);
    const FrontSolutions fronts = all_fronts(fluid, condition.pressure_fraction);
    if (const auto file = arguments.text("--profile")) {
        write_atomically(*file, profiles_csv(fluid.interface_width(), fronts));
    }
    print_line(arguments.has("--json") ? fronts_json(fluid, fronts) : fronts_table(fluid, fronts));
    return 0;
}

} // namespace

Command reference_command() {
    const OptionGroup stress = {
        "Viscous stress",
        {{"--stress", "FORM", "2nu (default), or 4/3nu for 4/3 of the shear viscosity plus bulk"},
         {"--bulk-viscosity-ratio", "B", "Bulk over shear viscosity, for 4/3nu (default: 0)"},
         {"--liquid-viscosity-ratio", "L",
          "The liquid's kinematic viscosity over the vapour's, for the per-phase laws"}}};
    const OptionGroup output = {
        "Output",
        {{"--json", "", "Print JSON in place of a table"},
         {"--profile", "FILE.csv", "Also write the density and velocity profiles"},
         {"--sweep", "NAME=RANGE",
          "Print CSV over a range of density-ratio, temperature, pressure-fraction, viscosity, "
          "tau, "
          "sigma, beta or G. RANGE is FROM:TO:COUNT, FROM:TO:COUNT:log or A,B,...",
          true}}};
    return {.name = "reference",
            .summary = "Print the exact and approximate solutions for a steady front",
            .groups = {condition_options(), model_options(), stress, output},
            .examples = {"reference --density-ratio 8 --pressure-fraction 0.9 --viscosity 1",
                         "reference --density-ratio 8 --pressure-fraction 0.9 "
                         "--sweep viscosity=0.01:10:25:log",
                         "reference --model pseudopotential --forcing edm --eos shan-chen "
                         "--sweep G=-4.2:-6:10"},
            .run = reference};
}

} // namespace phasecheck
