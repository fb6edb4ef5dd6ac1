// The `[fluid]` of a run description of the Korteweg model: its interface and its viscosity.

#include "catalogue/korteweg/korteweg_description.hpp"

#include "catalogue/one_component/described_fluid.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {
namespace {

std::vector<std::string> korteweg_keys() {
    return {"rho_vapour_sat",   "rho_vapor_sat",   "rho_liquid_sat", "kappa",
            "interface_width",  "surface_tension", "viscosity",      "dynamic_viscosity",
            "liquid_viscosity", "bulk_viscosity",  "viscosity_law",  "stress"};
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

Fluid read_fluid(const TomlTable& table, const CaseDefinition& definition,
                 const std::filesystem::path& folder) {
    const Law law = read_law(table, folder, korteweg_keys());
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
    Fluid fluid = at_key(table, "eos", [&] {
        return with_interface(Fluid(law.eos, 1), given, law.pressure_is_free);
    });
    check_agreement(table, "interface_width", given.width, fluid.interface_width());
    check_agreement(table, "surface_tension", given.tension, fluid.surface_tension());
    check_agreement(table, "rho_vapour_sat", vapour_number(table, "rho_vapour_sat"),
                    fluid.saturation().vapour_density);
    check_agreement(table, "rho_liquid_sat", table.number("rho_liquid_sat"),
                    fluid.saturation().liquid_density);
    return fluid;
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
            anchored_viscosity(situation.fluid(), situation.pressure_fraction, 0, stress)
                .vapour_density;
        const double vapour = dynamic ? *dynamic / anchor : require_at_least("viscosity", given, 0);
        if (liquid || bulk.value_or(0) != 0) {
            require_above("viscosity", vapour, 0);
            stress.bulk_ratio =
                require_at_least("bulk_viscosity", bulk.value_or(0), least_bulk_ratio * vapour) /
                vapour;
            stress.liquid_ratio = liquid.value_or(vapour) / vapour;
        }
        return anchored_viscosity(situation.fluid(), situation.pressure_fraction, vapour, stress);
    });
}

} // namespace

Situation describe_korteweg(const TomlTable& description, const CaseDefinition& definition,
                            const std::filesystem::path& folder) {
    const TomlTable table = description.required_table("fluid");
    const Fluid fluid = read_fluid(table, definition, folder);
    Situation situation = {std::make_shared<KortewegModel>(fluid)};
    situation.kappa_known =
        table.has("kappa") || table.has("interface_width") || table.has("surface_tension");
    // A viscosity law may be anchored at the imposed vapour, so the conditions come first.
    read_conditions(description, definition, situation);
    situation.model = std::make_shared<KortewegModel>(
        fluid.with_viscosity(read_viscosity(table, situation, definition)));
    return situation;
}

} // namespace phasecheck
