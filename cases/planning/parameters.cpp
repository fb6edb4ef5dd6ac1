#include "planning/parameters.hpp"

#include "phasecheck/reference/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

bool is_per_phase(ViscosityLaw law) {
    return law == ViscosityLaw::per_phase || law == ViscosityLaw::per_phase_dynamic;
}

void add_fluid_arguments(const Settings& settings, std::vector<std::string>& arguments) {
    if (!settings.fluid_table.empty()) {
        arguments.insert(arguments.end(), {"--eos-table", settings.fluid_table});
    } else if (settings.fluid.eos != "landau") {
        arguments.insert(arguments.end(), {"--eos", settings.fluid.eos});
    }
    for (const auto& [name, value] : settings.fluid.constants) {
        arguments.insert(arguments.end(), {"--constant", fmt::format("{}={}", name, value)});
    }
}

} // namespace

NamedValues parameters_of(const Situation& situation, double resolution) {
    const Fluid& fluid = situation.fluid;
    const Stress& stress = fluid.viscosity().stress;
    const double ratio = fluid.saturation().liquid_density / fluid.saturation().vapour_density;
    NamedValues parameters = {
        {"eos", fluid.eos().name()},
        // Rounded, so that a ratio given as 8 reads back as 8.
        {"density_ratio", std::stod(fmt::format("{:.9g}", ratio))},
        {"pressure_fraction", situation.pressure_fraction},
        {"viscosity", fluid.viscosity().vapour},
        {"viscosity_law", to_string(stress.law)},
        {"stress", to_string(stress.form)},
        {"resolution", resolution},
    };
    if (stress.form == StressForm::four_thirds) {
        parameters["bulk_viscosity_ratio"] = stress.bulk_ratio;
    }
    if (is_per_phase(stress.law)) {
        parameters["liquid_viscosity_ratio"] = stress.liquid_ratio;
    }
    if (situation.precision == Precision::single_precision) {
        parameters["precision"] = to_string(situation.precision);
    }
    parameters.insert(situation.options.begin(), situation.options.end());
    return parameters;
}

Stress stress_in(const NamedValues& parameters) {
    const auto text = [&](const std::string& name) {
        return std::get<std::string>(parameters.at(name));
    };
    Stress stress = {.form = parse_stress_form(text("stress")),
                     .law = parse_viscosity_law(text("viscosity_law"))};
    if (stress.form == StressForm::four_thirds) {
        stress.bulk_ratio = number_in(parameters, "bulk_viscosity_ratio");
    }
    if (is_per_phase(stress.law)) {
        stress.liquid_ratio = number_in(parameters, "liquid_viscosity_ratio");
    }
    return stress;
}

std::string unusual_parts(const Stress& stress, const std::map<std::string, double>& options) {
    std::string parts = stress.law == ViscosityLaw::kinematic ? "" : "-" + to_string(stress.law);
    for (const auto& [name, value] : options) {
        parts += fmt::format("-{}={}", name, value);
    }
    return parts;
}

std::vector<std::string> arguments_of(const Request& request) {
    const Settings& settings = request.settings;
    std::vector<std::string> arguments = {"run", request.case_name};
    add_fluid_arguments(settings, arguments);
    const auto add = [&](const char* flag, const std::optional<double>& value,
                         const std::string& name = {}) {
        if (value) {
            arguments.insert(arguments.end(),
                             {flag, fmt::format("{}{}{}", name, name.empty() ? "" : "=", *value)});
        }
    };
    add("--density-ratio", settings.fluid.density_ratio);
    add("--temperature", settings.fluid.temperature);
    add("--pressure-fraction", settings.pressure_fraction);
    add("--viscosity", settings.viscosity);
    if (settings.viscosity_law) {
        arguments.insert(arguments.end(), {"--viscosity-law", to_string(*settings.viscosity_law)});
    }
    if (!settings.resolutions.empty()) {
        arguments.insert(arguments.end(),
                         {"--resolution", fmt::format("{}", fmt::join(settings.resolutions, ","))});
    }
    for (const auto& [name, value] : settings.options) {
        add("--set", value, name);
    }
    add("--tolerance", settings.tolerances.headline);
    for (const auto& [name, tolerance] : settings.tolerances.by_check) {
        add("--check-tolerance", tolerance.relative, name);
        add("--check-tolerance-abs", tolerance.absolute, name);
    }
    return arguments;
}

std::string fingerprint_of(const Fluid& fluid) {
    // Eight digits, because the last few differ between machines that share out one suite.
    const Viscosity& viscosity = fluid.viscosity();
    std::string text = fmt::format("{} {:.8g} {:.8g} {} {} {}", fluid.eos().name(), fluid.kappa(),
                                   viscosity.vapour, viscosity.stress.factor(),
                                   to_string(viscosity.stress.law), viscosity.stress.liquid_ratio);
    // A table or a law in C++ has no constants, so the law itself is sampled.
    const Saturation& saturation = fluid.saturation();
    for (const double density :
         {saturation.vapour_density, saturation.vapour_spinodal, saturation.mid_density(),
          saturation.liquid_spinodal, 1.01 * saturation.liquid_density}) {
        text += fmt::format(" {:.8g} {:.8g}", density, fluid.eos().pressure(density));
    }
    return fmt::format("{} {:.8g}", text, fluid.surface_tension());
}

std::string unused_id(const std::string& id, const std::function<bool(const std::string&)>& taken) {
    std::string tried = id;
    for (int copy = 2; taken(tried); ++copy) {
        tried = fmt::format("{}-{}", id, copy);
    }
    return tried;
}

void validate_options(const std::map<std::string, double>& options,
                      const std::vector<OptionSpec>& specs) {
    for (const auto& [name, value] : options) {
        const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
        if (spec == specs.end()) {
            throw InputError(unknown_name("option", name, names_of(specs)));
        }
        require_between(name, value, spec->lowest, spec->highest);
        if (spec->whole && value != std::round(value)) {
            throw InputError(fmt::format("{} must be a whole number, not {}", name, value));
        }
    }
}

} // namespace phasecheck
