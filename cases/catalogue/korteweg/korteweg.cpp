// How planning and diagnosis treat the Korteweg model. `run` poses its problems in starred units.

#include "catalogue/korteweg/korteweg_description.hpp"
#include "catalogue/one_component/fluid_facts.hpp"
#include "catalogue/pseudopotential/causes.hpp"
#include "diagnosis/weighing.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// Landau at ratio 8, or else the solver's first fluid at T = 0.9 T_c.
FluidChoice default_fluid(const Capabilities& capabilities) {
    const std::vector<std::string> families = names_of(fluid_families());
    if (std::ranges::count(capabilities.fluids, "landau") == 0) {
        for (const std::string& name : capabilities.fluids) {
            if (std::ranges::count(families, name) > 0) {
                return {.eos = name, .temperature = 0.9};
            }
        }
    }
    return {.density_ratio = 8};
}

/// A cold real fluid falls to its vapour in much less than ξ. Its default grid is made finer until
/// ln ρ changes from cell to cell no faster than it may in the fluids that the tolerances are for.
double default_resolution(const CaseDefinition& definition, const FluidChoice& choice) {
    constexpr double usual_steepness = 1.5; // ξ max d(ln ρ)/dx; Landau's is below √2
    const Fluid fluid(make_equation_of_state(choice), 1);
    const Profile profile = flat_profile(fluid);
    const Saturation& phases = fluid.saturation();
    constexpr int samples = 40;
    double steepest = 0;
    for (int i = 1; i < samples; ++i) {
        const double density =
            phases.vapour_density *
            std::pow(phases.liquid_density / phases.vapour_density, 1.0 * i / samples);
        steepest = std::max(steepest,
                            fluid.interface_width() * profile.slope_at_density(density) / density);
    }
    return std::ceil(definition.resolution * std::max(1.0, steepest / usual_steepness));
}

Stress stress_for(const Settings& settings, const Capabilities& capabilities) {
    Stress stress = capabilities.stress;
    stress.law = settings.viscosity_law.value_or(stress.law);
    return stress;
}

class Korteweg final : public ModelDefinition {
public:
    const ModelKind& kind() const override { return KortewegModel::declared(); }

    Situation described(const TomlTable& description, const ModelParameters& /*parameters*/,
                        const CaseDefinition& definition,
                        const std::filesystem::path& folder) const override {
        return describe_korteweg(description, definition, folder);
    }

    NamedValues recorded(const Situation& situation) const override {
        return recorded_fluid(situation);
    }

    /// The viscosity is ν*, or the user's own if κ is unknown.
    ModelIdentity identity(const Situation& situation,
                           const CaseDefinition& definition) const override {
        const Fluid& fluid = situation.fluid();
        const Saturation& phases = fluid.saturation();
        const double imposed =
            vapour_density_at(fluid.eos(), phases, situation.pressure_fraction * phases.pressure);
        const double unit = situation.kappa_known ? std::sqrt(imposed * fluid.kappa()) : 1;
        return fluid_identity(situation, definition, phases, fluid.viscosity().vapour / unit);
    }

    std::vector<Diagnosis> diagnose(const std::vector<CaseResult>& results) const override {
        std::vector<Diagnosis> causes = weigh_causes(results);
        if (std::optional<Diagnosis> other = undeclared_pseudopotential(results)) {
            causes.insert(causes.begin(), std::move(*other));
        }
        return causes;
    }

    void complete(Settings& settings, const CaseDefinition& definition,
                  const Capabilities& capabilities) const override {
        if (settings.fluid.empty()) {
            settings.fluid = default_fluid(settings.eos_named ? Capabilities() : capabilities);
        }
        complete_fluid(settings, definition);
        settings.viscosity = settings.viscosity.value_or(default_viscosity);
        if (settings.resolutions.empty()) {
            settings.resolutions = {default_resolution(definition, settings.fluid)};
        }
        for (const double resolution : settings.resolutions) {
            require_at_least("--resolution (ξ in cells)", resolution, 2);
        }
    }

    std::string condition_id(const Settings& settings,
                             const Capabilities& capabilities) const override {
        return fmt::format("{}-nu{}{}", fluid_id(settings), settings.viscosity.value_or(0),
                           law_id(stress_for(settings, capabilities)));
    }

    Situation requested(const Settings& settings, const CaseDefinition& definition,
                        const Capabilities& capabilities) const override {
        const Condition condition = {settings.fluid, settings.pressure_fraction.value_or(1),
                                     settings.viscosity.value_or(0),
                                     stress_for(settings, capabilities)};
        if (!definition.pressure_fraction) {
            require_above("the viscosity, which brings this case to rest,", condition.viscosity, 0);
        }
        return {.model = std::make_shared<KortewegModel>(starred_fluid(condition)),
                .pressure_fraction = condition.pressure_fraction,
                .resolution = settings.resolutions.at(0),
                .starred = true};
    }
};

} // namespace

std::unique_ptr<ModelDefinition> korteweg_model() {
    return std::make_unique<Korteweg>();
}

} // namespace phasecheck
