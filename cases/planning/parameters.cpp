#include "planning/parameters.hpp"

#include "catalogue/registry.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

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
    const std::string& model = situation.model->kind().name;
    NamedValues parameters = find_model(model).recorded(situation);
    given::resolution.set(parameters, resolution);
    if (model != default_model) {
        given::model.set(parameters, model);
    }
    if (situation.precision == Precision::single_precision) {
        parameters["precision"] = to_string(situation.precision);
    }
    parameters.insert(situation.options.begin(), situation.options.end());
    return parameters;
}

std::string named_parts(const std::map<std::string, double>& numbers) {
    std::string parts;
    for (const auto& [name, value] : numbers) {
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
    for (const auto& [name, value] : settings.model_parameters) {
        arguments.insert(
            arguments.end(),
            {"--" + name,
             std::visit([](const auto& held) { return fmt::format("{}", held); }, value)});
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

std::string fingerprint_of(const FluidPair& fluids) {
    return fmt::format("{} {} {} {} {} {}", fmt::join(fluids.phase_values, " "),
                       fmt::join(fluids.densities, " "), fmt::join(fluids.viscosities, " "),
                       to_string(fluids.viscosity_law), fluids.surface_tension, fluids.thickness);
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
