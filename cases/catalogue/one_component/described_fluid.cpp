#include "catalogue/one_component/described_fluid.hpp"

#include "catalogue/one_component/temperature.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "planning/parameters.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {
namespace {

/// The family's law with these saturation densities, in arbitrary units of pressure.
EquationOfStatePtr law_with_densities(const FluidFamily& family, double vapour, double liquid,
                                      const Constants& shape) {
    require_between("rho_liquid_sat / rho_vapour_sat", liquid / vapour, 1.01, 1e5);
    if (family.name == "landau") {
        return make_landau(vapour, liquid, 1);
    }
    const auto law_at = [&](double temperature) {
        return make_reduced_equation_of_state(family.name, temperature, shape);
    };
    const auto ratio_at = [&](double temperature) {
        const Saturation phases = maxwell_construction(*law_at(temperature));
        return phases.liquid_density / phases.vapour_density;
    };
    const EquationOfStatePtr law = law_at(temperature_where(ratio_at, liquid / vapour));
    return law->rescaled(liquid / maxwell_construction(*law).liquid_density, 1);
}

EquationOfStatePtr read_law_by_constants(const TomlTable& table, const FluidFamily& family,
                                         Constants constants) {
    std::optional<double> reduced = table.number("reduced_temperature");
    if (const std::optional<double> temperature = table.number("temperature")) {
        // Beside the user's own a, b and R it is absolute; in reduced form the two are the same.
        if (reduced || constants.contains("T")) {
            table.reject("temperature", "the temperature is given twice");
        }
        if (constants.contains("R")) {
            constants["T"] = *temperature;
        } else {
            reduced = temperature;
        }
    }
    return at_key(table, "eos", [&] {
        return reduced ? make_reduced_equation_of_state(family.name, *reduced, constants)
                       : make_equation_of_state(family.name, constants);
    });
}

double read_pressure_fraction(const TomlTable& table, const Fluid& fluid) {
    const std::optional<double> fraction = positive_number(table, "pressure_fraction");
    const std::optional<double> density = vapour_number(table, "vapour_density");
    if (fraction.has_value() == density.has_value()) {
        table.reject("pressure_fraction", "give pressure_fraction, or the imposed vapour_density");
    }
    if (density && *density >= fluid.saturation().vapour_spinodal) {
        table.reject("vapour_density",
                     fmt::format("vapour_density must be below the spinodal, {:.6g}",
                                 fluid.saturation().vapour_spinodal));
    }
    return density ? fluid.eos().pressure(*density) / fluid.saturation().pressure
                   : fraction.value_or(1);
}

} // namespace

std::optional<double> vapour_number(const TomlTable& table, const std::string& key) {
    const std::string american = std::string(key).replace(key.find("vapour"), 6, "vapor");
    if (table.has(key) && table.has(american)) {
        table.reject(american, fmt::format("give {} or {}, not both", key, american));
    }
    return positive_number(table, table.has(american) ? american : key);
}

Law read_law(const TomlTable& table, const std::filesystem::path& folder,
             std::vector<std::string> keys) {
    keys.insert(keys.begin(), {"eos", "table", "temperature", "reduced_temperature"});
    if (const std::optional<std::string> file = table.text("table")) {
        table.allow_only(keys);
        if (table.text("eos").value_or("table") != "table") {
            table.reject("eos", "with `table`, eos must be \"table\" or be left out");
        }
        return {
            at_key(table, "table", [&] { return load_fluid_table((folder / *file).string()); })};
    }
    const std::string name = table.required_text("eos");
    const FluidFamily& family = *at_key(table, "eos", [&] { return &find_fluid_family(name); });
    Constants constants;
    bool has_own = table.has("temperature") || table.has("reduced_temperature");
    for (const ConstantSpec& spec : family.constants) {
        keys.push_back(spec.name);
        if (const std::optional<double> value = table.number(spec.name)) {
            constants[spec.name] = *value;
            has_own = has_own || !spec.fallback;
        }
    }
    table.allow_only(keys);
    const std::optional<double> vapour = vapour_number(table, "rho_vapour_sat");
    const std::optional<double> liquid = positive_number(table, "rho_liquid_sat");
    if (has_own || (!vapour && !liquid)) {
        return {read_law_by_constants(table, family, constants)};
    }
    if (!vapour || !liquid) {
        table.reject("eos", "give both rho_vapour_sat and rho_liquid_sat");
    }
    return {at_key(table, "rho_liquid_sat",
                   [&] { return law_with_densities(family, *vapour, *liquid, constants); }),
            true};
}

void read_conditions(const TomlTable& description, const CaseDefinition& definition,
                     Situation& situation) {
    if (definition.pressure_fraction) {
        read_options(description, definition,
                     {"pressure_fraction", "vapour_density", "vapor_density"}, situation);
        situation.pressure_fraction =
            read_pressure_fraction(description.required_table("conditions"), situation.fluid());
        return;
    }
    // A closed system is at saturation, so it may say that its pressure fraction is 1.
    const std::optional<TomlTable> conditions = description.table("conditions");
    const bool says_so = conditions && conditions->number("pressure_fraction") == 1;
    read_options(description, definition,
                 says_so ? std::vector<std::string>{"pressure_fraction"}
                         : std::vector<std::string>(),
                 situation);
}

} // namespace phasecheck
