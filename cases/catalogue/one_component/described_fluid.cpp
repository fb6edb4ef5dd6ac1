#include "catalogue/one_component/described_fluid.hpp"

#include "catalogue/one_component/temperature.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "planning/parameters.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {
namespace {

/// A positive number under its British or its American spelling.
std::optional<double> vapour_number(const TomlTable& table, const std::string& key) {
    const std::string american = std::string(key).replace(key.find("vapour"), 6, "vapor");
    if (table.has(key) && table.has(american)) {
        table.reject(american, fmt::format("give {} or {}, not both", key, american));
    }
    return positive_number(table, table.has(american) ? american : key);
}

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

/// The three numbers that describe an interface; any two fix the third and the scale of pressure.
struct InterfaceKeys {
    std::optional<double> kappa;
    std::optional<double> width;
    std::optional<double> tension;

    int count() const { return (kappa ? 1 : 0) + (width ? 1 : 0) + (tension ? 1 : 0); }
};

/// With pressures P times those of `unit`, whose κ is 1: γ = γ₁√(Pκ) and ξ = ξ₁√(κ/P).
Fluid with_interface(const Fluid& unit, const InterfaceKeys& given, bool pressure_is_free) {
    const double width = given.width.value_or(0) / unit.interface_width();
    const double tension = given.tension.value_or(0) / unit.surface_tension();
    if (!pressure_is_free) {
        return given.count() == 0 ? unit
                                  : unit.with_kappa(given.kappa.value_or(
                                        std::pow(given.width ? width : tension, 2)));
    }
    const double kappa = given.kappa.value_or(width * tension);
    const double pressure = given.width ? kappa / (width * width) : tension * tension / kappa;
    return {unit.eos().rescaled(1, pressure), kappa};
}

void check_agreement(const TomlTable& table, const std::string& key, std::optional<double> given,
                     double implied) {
    // Room for values that were copied with four digits.
    if (given && std::abs(*given / implied - 1) > 1e-3) {
        table.reject(
            key,
            fmt::format("{} is {}, but the other keys imply {:.6g}; leave it out or correct them",
                        key, *given, implied));
    }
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

std::vector<std::string> general_keys() {
    return {"eos",
            "table",
            "rho_vapour_sat",
            "rho_vapor_sat",
            "rho_liquid_sat",
            "temperature",
            "reduced_temperature",
            "kappa",
            "interface_width",
            "surface_tension",
            "viscosity",
            "dynamic_viscosity",
            "liquid_viscosity",
            "bulk_viscosity",
            "viscosity_law",
            "stress"};
}

struct Law {
    EquationOfStatePtr eos;
    bool pressure_is_free = false;
};

Law read_law(const TomlTable& table, const std::filesystem::path& folder) {
    std::vector<std::string> keys = general_keys();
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

Situation read_fluid(const TomlTable& table, const CaseDefinition& definition,
                     const std::filesystem::path& folder) {
    const Law law = read_law(table, folder);
    const InterfaceKeys given = {positive_number(table, "kappa"),
                                 positive_number(table, "interface_width"),
                                 positive_number(table, "surface_tension")};
    if (law.pressure_is_free && given.count() < 2) {
        table.reject("eos", "beside the saturation densities, give two of surface_tension, "
                            "interface_width and kappa");
    }
    if (definition.needs_kappa && given.count() == 0) {
        table.reject("eos",
                     definition.name + " needs one of kappa, interface_width and surface_tension");
    }
    Situation situation = {at_key(table, "eos", [&] {
        return with_interface(Fluid(law.eos, 1), given, law.pressure_is_free);
    })};
    situation.kappa_known = given.count() > 0;
    const Fluid& fluid = situation.fluid;
    check_agreement(table, "interface_width", given.width, fluid.interface_width());
    check_agreement(table, "surface_tension", given.tension, fluid.surface_tension());
    check_agreement(table, "rho_vapour_sat", vapour_number(table, "rho_vapour_sat"),
                    fluid.saturation().vapour_density);
    check_agreement(table, "rho_liquid_sat", table.number("rho_liquid_sat"),
                    fluid.saturation().liquid_density);
    return situation;
}

Viscosity read_viscosity(const TomlTable& table, const Situation& situation,
                         const CaseDefinition& definition) {
    const std::optional<double> dynamic = positive_number(table, "dynamic_viscosity");
    const std::optional<double> liquid = positive_number(table, "liquid_viscosity");
    const std::optional<double> bulk = table.number("bulk_viscosity");
    if (dynamic && table.has("viscosity")) {
        table.reject("dynamic_viscosity", "give viscosity or dynamic_viscosity, not both");
    }
    const std::string form = table.text("stress").value_or(bulk ? "4/3nu" : "2nu");
    const std::string law =
        table.text("viscosity_law")
            .value_or(dynamic ? "dynamic" : (liquid ? "per-phase" : "kinematic"));
    Stress stress = {.form = at_key(table, "stress", [&] { return parse_stress_form(form); }),
                     .law =
                         at_key(table, "viscosity_law", [&] { return parse_viscosity_law(law); })};
    const bool per_phase =
        stress.law == ViscosityLaw::per_phase || stress.law == ViscosityLaw::per_phase_dynamic;
    if (per_phase != liquid.has_value() || (dynamic && stress.law != ViscosityLaw::dynamic)) {
        table.reject("viscosity_law", "liquid_viscosity goes with the per-phase laws, and "
                                      "dynamic_viscosity with the dynamic law");
    }
    if (bulk && stress.form != StressForm::four_thirds) {
        table.reject("bulk_viscosity", "bulk_viscosity goes with stress = \"4/3nu\"");
    }
    const double given = definition.needs_viscosity && !dynamic
                             ? table.required_number("viscosity")
                             : table.number("viscosity").value_or(0);
    return at_key(table, "viscosity", [&] {
        const double anchor =
            anchored_viscosity(situation.fluid, situation.pressure_fraction, 0, stress)
                .vapour_density;
        const double vapour = dynamic ? *dynamic / anchor : require_at_least("viscosity", given, 0);
        if (liquid || bulk.value_or(0) != 0) {
            require_above("viscosity", vapour, 0);
            stress.bulk_ratio =
                require_at_least("bulk_viscosity", bulk.value_or(0), least_bulk_ratio * vapour) /
                vapour;
            stress.liquid_ratio = liquid.value_or(vapour) / vapour;
        }
        return anchored_viscosity(situation.fluid, situation.pressure_fraction, vapour, stress);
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

Situation read_situation(const TomlTable& description, const CaseDefinition& definition,
                         const std::filesystem::path& folder) {
    const TomlTable fluid = description.required_table("fluid");
    Situation situation = read_fluid(fluid, definition, folder);
    const std::optional<TomlTable> conditions = definition.pressure_fraction
                                                    ? description.required_table("conditions")
                                                    : description.table("conditions");
    if (conditions) {
        std::vector<std::string> keys = names_of(definition.options);
        if (definition.pressure_fraction) {
            keys.insert(keys.end(), {"pressure_fraction", "vapour_density", "vapor_density"});
        }
        // At saturation, a closed system's pressure fraction is no news, and does no harm.
        if (conditions->number("pressure_fraction") == 1) {
            keys.emplace_back("pressure_fraction");
        }
        conditions->allow_only(keys);
        if (definition.pressure_fraction) {
            situation.pressure_fraction = read_pressure_fraction(*conditions, situation.fluid);
        }
        for (const OptionSpec& option : definition.options) {
            if (const std::optional<double> value = conditions->number(option.name)) {
                at_key(*conditions, option.name, [&] {
                    validate_options({{option.name, *value}}, {option});
                });
                situation.options[option.name] = *value;
            }
        }
    }
    situation.fluid = situation.fluid.with_viscosity(read_viscosity(fluid, situation, definition));
    if (const std::optional<std::string> precision = description.text("precision")) {
        situation.precision =
            at_key(description, "precision", [&] { return parse_precision(*precision); });
    }
    at_key(description, "conditions", [&] { definition.judge(situation); });
    return situation;
}

} // namespace phasecheck
