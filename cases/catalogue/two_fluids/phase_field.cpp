// How planning and diagnosis treat the two phase-field models. `run` works in lattice units. A
// finer resolution is the same physical problem on a finer lattice, at the same relaxation times.

#include "catalogue/two_fluids/judge.hpp"
#include "catalogue/two_fluids/slips.hpp"
#include "judging/model_definition.hpp"
#include "phasecheck/solvers/fluid_keys.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck::two_fluids {
namespace {

/// The solver's own fluids, with what the user laid over them.
FluidPair fluids_for(const Settings& settings, const Capabilities& capabilities) {
    FluidPair fluids = capabilities.fluid_pair;
    if (const std::optional<double> ratio = settings.fluid.density_ratio) {
        fluids.densities[0] =
            fluids.densities[1] / require_between("--density-ratio", *ratio, 1, 1e6);
    }
    if (const std::optional<double> viscosity = settings.viscosity) {
        const double factor =
            require_between("--viscosity, in lattice units,", *viscosity, 1e-4, 10) /
            fluids.viscosities[0];
        fluids.viscosities = {*viscosity, factor * fluids.viscosities[1]};
    }
    return fluids;
}

class PhaseField final : public ModelDefinition {
public:
    explicit PhaseField(PhaseEquation equation) : equation_(equation) {}

    const ModelKind& kind() const override { return PhaseFieldModel::declared(equation_); }

    std::string why_not(const CaseDefinition& definition) const override {
        if (definition.name == case_names::spinodal.text) {
            return "it has no free energy whose waves could grow";
        }
        return "its fluids are incompressible, and do not turn into each other. Its cases are "
               "flat-interface, droplet, moving-drop, shear-wave, layered-flow and contact-angle";
    }

    Situation described(const TomlTable& description, const ModelParameters& parameters,
                        const CaseDefinition& definition,
                        const std::filesystem::path& /*folder*/) const override {
        const FluidPair fluids =
            read_fluid_pair(description.required_table("fluid"),
                            definition.needs_viscosity ? FluidKeys::all : FluidKeys::constants);
        Situation situation = {at_key(description, "model", [&] {
            return std::make_shared<PhaseFieldModel>(equation_, fluids, parameters);
        })};
        read_options(description, definition, {}, situation);
        return situation;
    }

    NamedValues recorded(const Situation& situation) const override {
        const FluidPair& fluids = situation.model_as<PhaseFieldModel>().fluids();
        NamedValues values = ModelDefinition::recorded(situation);
        given::density_ratio.set(values, fluids.densities[1] / fluids.densities[0]);
        given::viscosity.set(values, fluids.viscosities[0]);
        given::liquid_viscosity_ratio.set(values, fluids.viscosities[1] / fluids.viscosities[0]);
        given::viscosity_law.set(values, to_string(fluids.viscosity_law));
        declared_phase_jump.set(values, fluids.phase_jump());
        values["second_density"] = fluids.densities[1];
        values["surface_tension"] = fluids.surface_tension;
        values["thickness"] = fluids.thickness;
        return values;
    }

    /// A scheme's error depends on the mobility and on the Laplace number too, so runs that differ
    /// in them make no refinement study.
    ModelIdentity identity(const Situation& situation,
                           const CaseDefinition& /*definition*/) const override {
        const auto& model = situation.model_as<PhaseFieldModel>();
        const FluidPair& fluids = model.fluids();
        const double viscosity = fluids.viscosities[1];
        const double density_ratio = fluids.densities[1] / fluids.densities[0];
        const double viscosity_ratio = viscosity / fluids.viscosities[0];
        const double thickness = fluids.thickness;
        return {fmt::format("-{}-r{:.4g}", kind().name, density_ratio),
                fmt::format("-m{:.4g}", viscosity_ratio),
                {Trait{density_ratio}, Trait{viscosity_ratio},
                 Trait{to_string(fluids.viscosity_law)},
                 Trait{model.capillary_force() == CapillaryForce::phi_grad_mu}},
                {Trait{fluids.surface_tension * thickness /
                       (fluids.densities[1] * viscosity * viscosity)},
                 Trait{model.relaxation_time() * viscosity / (thickness * thickness)}}};
    }

    std::vector<Diagnosis> diagnose(const std::vector<CaseResult>& results) const override {
        return phase_field_slips(results);
    }

    std::vector<FeatureTopic> features() const override {
        using enum Feature;
        std::vector<Feature> flows = {
            flat_interface,     drop, sphere, moving_drop, shear_across_interface, layered_flow,
            deforming_interface};
        if (equation_ == PhaseEquation::cahn_hilliard) {
            flows.insert(flows.end() - 1, spinodal_growth);
        }
        return {{"terms",
                 {interface_thickness, mobility, capillary_force, first_viscosity, second_viscosity,
                  momentum_advection, body_force, normal_stress}},
                {"boundaries", {periodic_x, periodic_y, periodic_z, no_slip_wall, wetting_wall}},
                {"flows", flows}};
    }

    std::string width_symbol() const override { return "W"; }

    void complete(Settings& settings, const CaseDefinition& /*definition*/,
                  const Capabilities& capabilities) const override {
        FluidChoice rest = settings.fluid;
        rest.density_ratio.reset();
        if (!rest.empty() || settings.eos_named || settings.viscosity_law) {
            throw InputError(fmt::format("the model {} has no pressure law, and takes "
                                         "--density-ratio and --viscosity alone; "
                                         "the rest of its fluids is in the adapter's [fluid]",
                                         kind().name));
        }
        if (settings.resolutions.empty()) {
            settings.resolutions = {capabilities.fluid_pair.thickness};
        }
        for (const double resolution : settings.resolutions) {
            require_between("--resolution (W in cells)", resolution, 2, 1000);
        }
    }

    std::string condition_id(const Settings& settings,
                             const Capabilities& capabilities) const override {
        const FluidPair fluids = fluids_for(settings, capabilities);
        return fmt::format("-{}-r{:.4g}-nu{:.4g}", kind().name,
                           fluids.densities[1] / fluids.densities[0], fluids.viscosities[0]);
    }

    /// Lengths grow by a factor s and times by s², which leaves ν and Allen–Cahn's M as they are.
    Situation requested(const Settings& settings, const CaseDefinition& /*definition*/,
                        const Capabilities& capabilities) const override {
        FluidPair fluids = fluids_for(settings, capabilities);
        ModelParameters parameters = capabilities.model.parameters;
        parameters.emplace("mobility", usual_mobility(fluids));
        const double factor = settings.resolutions.at(0) / fluids.thickness;
        fluids.thickness = settings.resolutions.at(0);
        fluids.surface_tension /= factor;
        if (equation_ == PhaseEquation::cahn_hilliard) {
            std::get<double>(parameters.at("mobility")) *= factor * factor;
        }
        return {.model = std::make_shared<PhaseFieldModel>(equation_, fluids, parameters),
                .resolution = fluids.thickness};
    }

private:
    /// Cahn–Hilliard's makes the bulk's diffusivity 0.012, at which an explicit step is stable with
    /// a margin of two on the usual grid.
    double usual_mobility(const FluidPair& fluids) const {
        if (equation_ == PhaseEquation::allen_cahn) {
            return 0.05;
        }
        const double mobility = 0.012 / fluids.stiffness(0) * std::pow(fluids.phase_jump(), 2);
        return std::stod(fmt::format("{:.6g}", mobility));
    }

    PhaseEquation equation_;
};

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

std::unique_ptr<ModelDefinition> allen_cahn_model() {
    return std::make_unique<two_fluids::PhaseField>(PhaseEquation::allen_cahn);
}

std::unique_ptr<ModelDefinition> cahn_hilliard_model() {
    return std::make_unique<two_fluids::PhaseField>(PhaseEquation::cahn_hilliard);
}

} // namespace phasecheck
