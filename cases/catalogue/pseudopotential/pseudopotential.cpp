// How planning and diagnosis treat the pseudopotential model. Everything is in lattice units, so a
// finer resolution is a weaker pressure law, which makes a wider interface.

#include "catalogue/one_component/described_fluid.hpp"
#include "catalogue/one_component/fluid_facts.hpp"
#include "catalogue/pseudopotential/causes.hpp"
#include "catalogue/pseudopotential/physical_velocity.hpp"
#include "phasecheck/formats/snapshot_source.hpp"
#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/pseudopotential_model.hpp"
#include "phasecheck/reference/solve.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// The resolution of `run`, at most. The grid's error is then a few tenths of 1% of a front's
/// speed.
constexpr double usual_width = 4;

double tau_of(double viscosity) {
    return 0.5 + 3 * require_above("the viscosity", viscosity, 0);
}

ModelParameters parameters_for(const Settings& settings, const Capabilities& capabilities) {
    ModelParameters parameters = settings.model_parameters;
    ModelParameters declared = capabilities.model.parameters;
    if (parameters.contains("beta")) {
        declared.erase("A");
    }
    if (parameters.contains("forcing") && parameters.at("forcing") != ModelValue("sigma")) {
        declared.erase("sigma");
    }
    parameters.merge(declared);
    return parameters;
}

/// A law that is defined by its ψ has the width that its G gives it.
bool can_widen(const FluidChoice& fluid) {
    return fluid.custom || !fluid.eos.starts_with("shan-chen");
}

bool is_in_lattice_units(const FluidChoice& fluid) {
    return fluid.custom || !can_widen(fluid) || fluid.constants.contains("a") ||
           fluid.constants.contains("p_c");
}

/// The law with its pressures scaled, until the interface has this width.
EquationOfStatePtr with_width(const EquationOfStatePtr& law, const ForcingScheme& scheme,
                              double width) {
    // The width goes about as 1/c, and ψ is real as long as c² stays below ⅓.
    const double stiffness = law->sound_speed_squared(maxwell_construction(*law).liquid_density);
    const auto excess = [&](double log_sound) {
        return std::log(
            PseudopotentialFluid(law->rescaled(1, std::exp(2 * log_sound) / stiffness), scheme)
                .interface_width() /
            width);
    };
    const double fastest = std::log(0.5);
    const double slowest = std::log(1e-3);
    if (excess(fastest) > 0 || excess(slowest) < 0) {
        throw InputError(fmt::format("this fluid has no interface {} cells wide", width));
    }
    return law->rescaled(1, std::exp(2 * find_root(excess, slowest, fastest, "the width", 1e-10)) /
                                stiffness);
}

/// 1 + `drive`, or a fraction nearer to 1 if fronts cease to exist within three times that drive.
/// Near their end they are too sensitive for any tolerance.
double gentle_pressure(const OneComponentModel& model, double drive) {
    for (int halvings = 0; halvings < 6; ++halvings, drive /= 2) {
        try {
            model.front(1 + 3 * drive);
            break;
        } catch (const NoSolution&) {
            continue;
        }
    }
    return 1 + drive;
}

class Pseudopotential final : public ModelDefinition {
public:
    const ModelKind& kind() const override { return PseudopotentialModel::declared(); }

    std::string why_not(const CaseDefinition& definition) const override {
        const std::map<std::string, std::string> reasons = {
            {"closed-box", "it has no free energy that must fall"},
            {"stirred-flow", "its capillary terms are not Korteweg's"},
            {"galilean", "it is not Galilean invariant across an interface"},
            {"moving-drop", "it is not Galilean invariant across an interface"},
            {"spinodal", "the waves that grow are too short for its continuum limit"},
            {"standing-wave", "its walls have a force of their own"}};
        const auto found = reasons.find(definition.name);
        return found == reasons.end() ? "it is a picture of the paper's Korteweg fluid"
                                      : found->second;
    }

    Situation described(const TomlTable& description, const ModelParameters& parameters,
                        const CaseDefinition& definition,
                        const std::filesystem::path& folder) const override {
        const TomlTable table = description.required_table("fluid");
        for (const char* key : {"kappa", "interface_width", "surface_tension", "rho_vapour_sat",
                                "rho_vapor_sat", "rho_liquid_sat"}) {
            if (table.has(key)) {
                table.reject(
                    key, fmt::format(
                             "{} follows from a pseudopotential model; give the constants of the "
                             "pressure law, as in the code's input",
                             key));
            }
        }
        const Law law = read_law(table, folder, {"viscosity"});
        const ModelParameters complete = with_tau(description, parameters, definition);
        Situation situation = {at_key(description, "model", [&] {
            return std::make_shared<PseudopotentialModel>(law.eos, complete);
        })};
        read_conditions(description, definition, situation);
        return situation;
    }

    NamedValues recorded(const Situation& situation) const override {
        NamedValues values = recorded_fluid(situation);
        values.merge(ModelDefinition::recorded(situation));
        return values;
    }

    /// Widening the interface moves the lattice's densities, but not Maxwell's.
    ModelIdentity identity(const Situation& situation,
                           const CaseDefinition& definition) const override {
        const PseudopotentialFluid& lattice = situation.model_as<PseudopotentialModel>().lattice();
        const ForcingScheme& scheme = lattice.scheme();
        ModelIdentity identity =
            fluid_identity(situation, definition, lattice.maxwell(), scheme.viscosity());
        identity.fluid_name += "-" + to_string(scheme.forcing);
        identity.fluid.insert(identity.fluid.end(), {Trait{to_string(scheme.forcing)},
                                                     Trait{scheme.sigma}, Trait{scheme.beta}});
        identity.viscosity = 0; // coexistence may depend on τ, and each run is judged with its own
        return identity;
    }

    double allowance(const Situation& situation, const CaseDefinition& definition) const override {
        const double shortfall = usual_width / situation.fluid().interface_width();
        return definition.pressure_fraction ? std::max(1.0, shortfall * shortfall) : 1;
    }

    std::optional<Snapshot> as_meant(const Snapshot& snapshot,
                                     const Situation& situation) const override {
        const std::vector<double>& x =
            *std::ranges::max_element(snapshot.grid.axes, {}, &std::vector<double>::size);
        if (const double spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
            std::abs(spacing - 1) > 1e-3) {
            throw InputError(fmt::format(
                "a pseudopotential model is in lattice units, but the nodes are {:.4g} apart; "
                "set length_scale, and let the time count steps",
                spacing));
        }
        const auto& model = situation.model_as<PseudopotentialModel>();
        if (model.written_force_share() == 0) {
            return std::nullopt;
        }
        Snapshot meant = with_values(snapshot);
        remove_force_share(model.lattice(), model.written_force_share(), meant);
        return meant;
    }

    std::vector<Diagnosis> diagnose(const std::vector<CaseResult>& results) const override {
        return pseudopotential_causes(results);
    }

    void complete(Settings& settings, const CaseDefinition& definition,
                  const Capabilities& capabilities) const override {
        if (settings.viscosity_law.value_or(ViscosityLaw::kinematic) != ViscosityLaw::kinematic ||
            (settings.viscosity && settings.model_parameters.contains("tau"))) {
            throw InputError("a pseudopotential model has one constant viscosity: give --tau or "
                             "--viscosity alone");
        }
        if (const std::optional<double> viscosity =
                std::exchange(settings.viscosity, std::nullopt)) {
            settings.model_parameters["tau"] = tau_of(*viscosity);
        }
        if (settings.fluid.empty()) {
            const std::vector<std::string>& has = capabilities.fluids;
            const bool usual = has.empty() || std::ranges::count(has, "carnahan-starling") > 0 ||
                               has[0] == "table";
            settings.fluid = {.eos = settings.eos_named ? "landau"
                                                        : (usual ? "carnahan-starling" : has[0]),
                              .temperature = 0.9};
        }
        const bool choose_pressure = definition.pressure_fraction && !settings.pressure_fraction;
        complete_fluid(settings, definition);
        if (!can_widen(settings.fluid) ||
            (settings.resolutions.empty() && is_in_lattice_units(settings.fluid))) {
            const PseudopotentialModel model(make_equation_of_state(settings.fluid),
                                             parameters_for(settings, capabilities));
            settings.resolutions = {
                std::stod(fmt::format("{:.3g}", model.fluid().interface_width()))};
        } else if (settings.resolutions.empty()) {
            settings.resolutions = {std::min(definition.resolution, usual_width)};
        }
        if (choose_pressure) {
            const bool evaporates = (*definition.pressure_fraction)[0] < 1;
            settings.pressure_fraction =
                gentle_pressure(requested(settings, definition, capabilities).one_component(),
                                evaporates ? -0.03 : 0.01);
        }
    }

    std::string condition_id(const Settings& settings,
                             const Capabilities& capabilities) const override {
        const ForcingScheme scheme =
            PseudopotentialModel::scheme_of(parameters_for(settings, capabilities));
        return fmt::format("{}-{}{}-tau{}{}", fluid_id(settings), to_string(scheme.forcing),
                           scheme.forcing == Forcing::sigma ? fmt::format("{}", scheme.sigma) : "",
                           scheme.tau, scheme.beta == 1 ? "" : fmt::format("-beta{}", scheme.beta));
    }

    Situation requested(const Settings& settings, const CaseDefinition& /*definition*/,
                        const Capabilities& capabilities) const override {
        const ModelParameters parameters = parameters_for(settings, capabilities);
        const double width = settings.resolutions.at(0);
        EquationOfStatePtr law = make_equation_of_state(settings.fluid);
        const bool as_given =
            is_in_lattice_units(settings.fluid) &&
            std::abs(PseudopotentialModel(law, parameters).fluid().interface_width() / width - 1) <
                0.01;
        if (!as_given) {
            law = with_width(law, PseudopotentialModel::scheme_of(parameters), width);
        }
        const auto model = std::make_shared<PseudopotentialModel>(law, parameters);
        return {.model = model,
                .pressure_fraction = settings.pressure_fraction.value_or(1),
                .resolution = model->fluid().interface_width()};
    }

private:
    /// τ is needed only where something depends on it.
    static ModelParameters with_tau(const TomlTable& description, ModelParameters parameters,
                                    const CaseDefinition& definition) {
        const TomlTable table = description.required_table("fluid");
        const std::optional<double> viscosity = positive_number(table, "viscosity");
        const auto tau = parameters.find("tau");
        if (viscosity && tau == parameters.end()) {
            parameters["tau"] = tau_of(*viscosity);
        } else if (viscosity &&
                   std::abs(3 * *viscosity / (std::get<double>(tau->second) - 0.5) - 1) > 1e-3) {
            table.reject("viscosity", "the viscosity is not (tau - 1/2)/3; leave one of them out");
        } else if (tau == parameters.end() &&
                   (definition.needs_viscosity || parameters.at("forcing") == ModelValue("shift") ||
                    (parameters.contains("velocity") &&
                     parameters.at("velocity") == ModelValue("equilibrium")))) {
            description.reject("model", "give tau, or the viscosity in [fluid]");
        }
        return parameters;
    }
};

} // namespace

std::unique_ptr<ModelDefinition> pseudopotential_model() {
    return std::make_unique<Pseudopotential>();
}

} // namespace phasecheck
