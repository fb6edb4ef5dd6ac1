#include "command_line/condition_options.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

FluidChoice fluid_choice(const Arguments& arguments) {
    FluidChoice fluid;
    if (const auto family = arguments.parsed("--eos", find_fluid_family)) {
        fluid.eos = family->name;
    }
    fluid.density_ratio = arguments.number_above("--density-ratio", 1);
    fluid.temperature = arguments.number("--temperature");
    if (fluid.temperature && (*fluid.temperature <= 0 || *fluid.temperature >= 1)) {
        throw InputError(fmt::format("--temperature is T/Tc, and two phases exist only above 0 "
                                     "and below 1, not at {}",
                                     *fluid.temperature));
    }
    fluid.constants = arguments.named_numbers("--constant");
    if (const auto omega = arguments.number("--omega")) {
        if (!fluid.constants.emplace("omega", *omega).second) {
            throw InputError("--omega and --constant both give omega");
        }
    }
    arguments.refuse_together("--density-ratio", {"--temperature"});
    arguments.refuse_together(
        "--eos-table", {"--eos", "--density-ratio", "--temperature", "--omega", "--constant"});
    if (const auto table = arguments.parsed("--eos-table", load_fluid_table)) {
        fluid.custom = *table;
    }
    return fluid;
}

} // namespace

OptionGroup condition_options() {
    return {
        "Condition",
        {{"--eos", "NAME", "The equation of state, as `list` names it (default: landau)"},
         {"--density-ratio", "R", "Liquid over vapour density at saturation, above 1; for landau"},
         {"--temperature", "T/Tc", "The reduced temperature, between 0 and 1"},
         {"--omega", "W", "The acentric factor, for a fluid that has one"},
         {"--constant", "NAME=VALUE", "A constant of the equation of state, in your units", true},
         {"--eos-table", "FILE", "Your own pressure law: a table of density and pressure"},
         {"--pressure-fraction", "F",
          "Vapour over saturation pressure: below 1 evaporates, above 1 condenses"},
         {"--viscosity", "NU", "The vapour's kinematic viscosity in starred units, 0 or more"},
         {"--viscosity-law", "LAW", "kinematic, dynamic, per-phase or per-phase-dynamic"}}};
}

Settings condition_settings(const Arguments& arguments) {
    return {.fluid = fluid_choice(arguments),
            .fluid_table = arguments.text("--eos-table").value_or(""),
            .pressure_fraction = arguments.number_above("--pressure-fraction", 0),
            .viscosity = arguments.number_at_least("--viscosity", 0),
            .viscosity_law = arguments.parsed("--viscosity-law", parse_viscosity_law),
            .eos_named = arguments.text("--eos").has_value()};
}

} // namespace phasecheck
