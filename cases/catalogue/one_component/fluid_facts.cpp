#include "catalogue/one_component/fluid_facts.hpp"

#include "phasecheck/reference/fluid_catalogue.hpp"
#include "planning/parameters.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

bool is_per_phase(ViscosityLaw law) {
    return law == ViscosityLaw::per_phase || law == ViscosityLaw::per_phase_dynamic;
}

} // namespace

NamedValues recorded_fluid(const Situation& situation) {
    const Fluid& fluid = situation.fluid();
    const Stress& stress = fluid.viscosity().stress;
    const double ratio = fluid.saturation().liquid_density / fluid.saturation().vapour_density;
    NamedValues values = {{"eos", fluid.eos().name()}};
    // Rounded, so that a ratio given as 8 reads back as 8.
    given::density_ratio.set(values, std::stod(fmt::format("{:.9g}", ratio)));
    given::pressure_fraction.set(values, situation.pressure_fraction);
    given::viscosity.set(values, fluid.viscosity().vapour);
    given::viscosity_law.set(values, to_string(stress.law));
    given::stress.set(values, to_string(stress.form));
    if (stress.form == StressForm::four_thirds) {
        given::bulk_viscosity_ratio.set(values, stress.bulk_ratio);
    }
    if (is_per_phase(stress.law)) {
        given::liquid_viscosity_ratio.set(values, stress.liquid_ratio);
    }
    return values;
}

Stress stress_of(const CaseResult& run) {
    return {parse_stress_form(given::stress.find(run).value_or("")),
            given::bulk_viscosity_ratio.find(run).value_or(0),
            parse_viscosity_law(given::viscosity_law.find(run).value_or("")),
            given::liquid_viscosity_ratio.find(run).value_or(1)};
}

ModelIdentity fluid_identity(const Situation& situation, const CaseDefinition& definition,
                             const Saturation& phases, double viscosity) {
    const EquationOfState& eos = situation.fluid().eos();
    const Stress& stress = situation.fluid().viscosity().stress;
    const double ratio = phases.liquid_density / phases.vapour_density;
    const bool landau = eos.name() == "landau";
    ModelIdentity identity = {fmt::format("{}-r{:.4g}", landau ? "" : "-" + eos.name(), ratio)};
    identity.viscosity = viscosity;
    identity.fluid = {Trait{eos.name()}, Trait{ratio}};
    if (!landau) {
        // Laws of one name and ratio still differ by their constants, and tables by their rows.
        // Near the critical point, these change several times as fast as the ratio.
        for (const double density : {phases.vapour_density, phases.liquid_density}) {
            identity.fluid.push_back(
                {density * eos.sound_speed_squared(density) / phases.pressure, 5e-3});
        }
        for (const double density : {phases.vapour_spinodal, phases.liquid_spinodal}) {
            identity.fluid.push_back({density / phases.liquid_density, 5e-3});
        }
    }
    // What drives a front is the distance of the pressure fraction from 1.
    identity.condition = {Trait{1 - situation.pressure_fraction, 1e-4, 1e-6},
                          Trait{viscosity},
                          Trait{to_string(stress.form)},
                          Trait{to_string(stress.law)},
                          Trait{stress.factor()},
                          Trait{stress.liquid_ratio}};
    if (definition.pressure_fraction) {
        identity.condition_name = fmt::format("-p{:.6g}", situation.pressure_fraction);
    }
    identity.condition_name += viscosity > 0 ? fmt::format("-nu{:.4g}", viscosity) : "";
    identity.condition_name += law_id(stress);
    return identity;
}

std::string fluid_id(const Settings& settings) {
    const FluidChoice& fluid = settings.fluid;
    std::string id = fluid.density_ratio ? fmt::format("-r{}", *fluid.density_ratio)
                                         : "-" + (fluid.custom ? fluid.custom->name() : fluid.eos);
    id += fluid.temperature ? fmt::format("-T{}", *fluid.temperature) : "";
    id += named_parts(fluid.constants);
    return id +
           (settings.pressure_fraction ? fmt::format("-p{}", *settings.pressure_fraction) : "");
}

std::string law_id(const Stress& stress) {
    return stress.law == ViscosityLaw::kinematic ? "" : "-" + to_string(stress.law);
}

void complete_fluid(Settings& settings, const CaseDefinition& definition) {
    if (!settings.fluid.custom) {
        settings.fluid.eos = find_fluid_family(settings.fluid.eos).name;
    }
    if (!definition.pressure_fraction) {
        settings.pressure_fraction.reset();
    } else if (!settings.pressure_fraction) {
        settings.pressure_fraction =
            (*definition.pressure_fraction)[settings.fluid.density_ratio == 8 ? 0 : 1];
    }
}

} // namespace phasecheck
