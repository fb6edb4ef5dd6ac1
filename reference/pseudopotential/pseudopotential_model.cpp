#include "phasecheck/reference/pseudopotential_model.hpp"

#include "phasecheck/reference/errors.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

template <class T>
std::optional<T> parameter(const ModelParameters& parameters, const std::string& name) {
    const auto found = parameters.find(name);
    return found == parameters.end() ? std::nullopt : std::optional(std::get<T>(found->second));
}

Fluid fluid_on_lattice(const PseudopotentialFluid& lattice) {
    const LatticeSlab slab = lattice_slab(lattice);
    Saturation phases = lattice.maxwell();
    phases.vapour_density = slab.vapour_density;
    phases.liquid_density = slab.liquid_density;
    phases.pressure = slab.pressure;
    phases.chemical_potential = lattice.eos().chemical_potential(slab.vapour_density);
    double steepest = 0;
    for (std::size_t i = 1; i < slab.density.size(); ++i) {
        steepest = std::max(steepest, std::abs(slab.density[i] - slab.density[i - 1]));
    }
    const double width = lattice.has_coexistence() && lattice.has_profile()
                             ? lattice.interface_width()
                             : phases.density_jump() / (2 * std::numbers::sqrt2 * steepest);
    return Fluid(lattice.shared_eos(), 1, {lattice.scheme().viscosity()})
        .with_equilibrium(phases, slab.surface_tension, width);
}

} // namespace

const ModelKind& PseudopotentialModel::declared() {
    static const ModelKind kind = {
        "pseudopotential",
        "One substance with Shan and Chen's force between neighbours, in lattice units.",
        {{"density", true}},
        {{.name = "forcing",
          .help = "how the force enters the collision",
          .choices = {"guo", "shift", "edm", "sigma"},
          .required = true},
         {"tau", "the relaxation time; or give the viscosity", 0.5},
         {"sigma", "Li's σ, for the forcing sigma"},
         {"beta", "the share of ψ∇ψ in a mixed force (1)"},
         {"A", "the same as Kupershtokh's A, with β = 1 − 2A"},
         {.name = "velocity",
          .help = "as written: j + F/2 (physical), j (bare) or j + τF (equilibrium)",
          .choices = {"physical", "bare", "equilibrium"}}}};
    return kind;
}

ForcingScheme PseudopotentialModel::scheme_of(const ModelParameters& parameters) {
    const Forcing forcing =
        parse_forcing(parameter<std::string>(parameters, "forcing").value_or(""));
    const std::optional<double> sigma = parameter<double>(parameters, "sigma");
    const std::optional<double> beta = parameter<double>(parameters, "beta");
    const std::optional<double> mixture = parameter<double>(parameters, "A");
    if (forcing == Forcing::sigma ? !sigma : sigma.value_or(0) != 0) {
        throw InputError(sigma ? "sigma goes with the forcing sigma"
                               : "the forcing sigma needs sigma");
    }
    if (beta && mixture) {
        throw InputError("give beta or A, not both");
    }
    return {forcing, parameter<double>(parameters, "tau").value_or(1), sigma.value_or(0),
            beta.value_or(1 - 2 * mixture.value_or(0))};
}

PseudopotentialModel::PseudopotentialModel(const EquationOfStatePtr& eos,
                                           const ModelParameters& parameters)
    : lattice_(eos, scheme_of(parameters)),
      velocity_(parameter<std::string>(parameters, "velocity").value_or("physical")),
      fluid_(fluid_on_lattice(lattice_)) {}

double PseudopotentialModel::written_force_share() const {
    return velocity_ == "physical" ? 0 : (velocity_ == "bare" ? 0 : lattice_.scheme().tau) - 0.5;
}

ModelParameters PseudopotentialModel::parameters() const {
    const ForcingScheme& scheme = lattice_.scheme();
    return {{"forcing", to_string(scheme.forcing)},
            {"tau", scheme.tau},
            {"sigma", scheme.sigma},
            {"beta", scheme.beta},
            {"G", lattice_.G()},
            {"written_velocity", velocity_}};
}

Profile PseudopotentialModel::flat_profile() const {
    return phasecheck::flat_profile(lattice_);
}

Front PseudopotentialModel::front(double pressure_fraction) const {
    Front front = exact_viscous_front(lattice_, pressure_fraction);
    const Saturation& phases = fluid_.saturation();
    front.vapour_pressure = pressure_fraction * phases.pressure;
    front.vapour_density = vapour_density_at(lattice_.eos(), phases, front.vapour_pressure);
    return front;
}

LinearWave PseudopotentialModel::wave(double density, double wavenumber) const {
    return linear_wave(lattice_, density, wavenumber);
}

std::unique_ptr<OneComponentModel> PseudopotentialModel::more_viscous(double factor) const {
    ModelParameters changed = parameters();
    changed["tau"] = 0.5 + factor * (lattice_.scheme().tau - 0.5);
    changed["velocity"] = velocity_;
    return std::make_unique<PseudopotentialModel>(lattice_.shared_eos(), changed);
}

} // namespace phasecheck
