#include "phasecheck/reference/phase_field.hpp"

#include "phasecheck/reference/errors.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

ModelKind phase_field_kind(const char* name, const char* description, const char* mobility) {
    return {.name = name,
            .description = description,
            .fields = {{.name = "phase"}, {.name = "pressure"}},
            .parameters = {{.name = "mobility", .help = mobility, .above = 0},
                           {.name = "capillary_force",
                            .help = "the form of the force (mu-grad-phi)",
                            .choices = {"mu-grad-phi", "phi-grad-mu"}},
                           {.name = "pressure",
                            .help = "as written; normalised is p/(rho c_s^2) (physical)",
                            .choices = {"physical", "normalised"}},
                           {.name = "sound_speed",
                            .help = "c_s of a normalised pressure, outside lattice units",
                            .above = 0}}};
}

} // namespace

std::optional<PhaseEquation> phase_equation_named(std::string_view model) {
    const auto same = [](unsigned char a, char b) { return std::tolower(a) == b; };
    for (const PhaseEquation each : {PhaseEquation::allen_cahn, PhaseEquation::cahn_hilliard}) {
        if (std::ranges::equal(model, PhaseFieldModel::declared(each).name, same)) {
            return each;
        }
    }
    return std::nullopt;
}

PhaseFieldModel::PhaseFieldModel(PhaseEquation equation, const FluidPair& fluids,
                                 const ModelParameters& parameters)
    : equation_(equation), fluids_(fluids), parameters_(declared(equation).checked(parameters)) {
    parameters_.emplace("capillary_force", "mu-grad-phi");
    parameters_.emplace("pressure", "physical");
    if (lattice_sound_speed() && !pressure_is_normalised()) {
        throw InputError("sound_speed goes with pressure = \"normalised\"");
    }
}

const ModelKind& PhaseFieldModel::declared(PhaseEquation equation) {
    static const ModelKind allen_cahn = phase_field_kind(
        "allen-cahn", "Two incompressible fluids, with the conservative Allen-Cahn equation.",
        "M, a diffusivity");
    static const ModelKind cahn_hilliard = phase_field_kind(
        "cahn-hilliard", "Two incompressible fluids, with the Cahn-Hilliard equation.",
        "M in the equation for your own order parameter");
    return equation == PhaseEquation::allen_cahn ? allen_cahn : cahn_hilliard;
}

Phases PhaseFieldModel::phases() const {
    const auto [lowest, highest] = std::ranges::minmax(fluids_.phase_values);
    Phases both = {.bulk = {lowest, highest}, .interface_width = fluids_.thickness};
    if (equation_ == PhaseEquation::cahn_hilliard) {
        const double reach = both.gap() / (2 * std::numbers::sqrt3); // where f″ = 0
        both.unstable = {both.middle() - reach, both.middle() + reach};
    }
    return both;
}

std::optional<double> PhaseFieldModel::number(const std::string& name) const {
    const auto found = parameters_.find(name);
    return found == parameters_.end() ? std::nullopt
                                      : std::optional(std::get<double>(found->second));
}

CapillaryForce PhaseFieldModel::capillary_force() const {
    return std::get<std::string>(parameters_.at("capillary_force")) == "phi-grad-mu"
               ? CapillaryForce::phi_grad_mu
               : CapillaryForce::mu_grad_phi;
}

bool PhaseFieldModel::pressure_is_normalised() const {
    return std::get<std::string>(parameters_.at("pressure")) == "normalised";
}

std::optional<double> PhaseFieldModel::lattice_sound_speed() const {
    return number("sound_speed");
}

std::optional<double> PhaseFieldModel::mobility() const {
    const std::optional<double> given = number("mobility");
    return given && equation_ == PhaseEquation::cahn_hilliard
               ? *given / std::pow(fluids_.phase_jump(), 2)
               : given;
}

double PhaseFieldModel::relaxation_time() const {
    // Both diffuse over half the thickness: with M itself, or with M f″ of the bulk.
    const double per_mobility = equation_ == PhaseEquation::allen_cahn ? 1 : fluids_.stiffness(0);
    return std::pow(fluids_.thickness / 2, 2) / (per_mobility * mobility().value_or(unbounded));
}

double PhaseFieldModel::diffusion_time(double depth) const {
    return equation_ == PhaseEquation::allen_cahn
               ? 0
               : std::pow(2 * depth / std::numbers::pi, 2) /
                     (fluids_.stiffness(0) * mobility().value_or(unbounded));
}

// With n = d − 1, the radial balance gives Δp = nκ∫c′² dr/r. Allen–Cahn keeps the flat profile,
// whose κc′² has the weight γ and the variance vW² about its centre, with v = (π² − 6)/48.
//
// Under Cahn–Hilliard μ is uniform, which shifts both fluids by δ = nW/24R. In units of W²/R², that
// moves the contour c = ½ outwards (n/24) and narrows the gap between the fluids (−n²/32), and the
// change of curvature across the interface skews the profile (−nv). The tests hold the sum against
// the radial equation itself.
DiffuseDrop PhaseFieldModel::drop(double radius, int dimensions) const {
    constexpr double variance = (std::numbers::pi * std::numbers::pi - 6) / 48;
    const double n = dimensions - 1;
    const double ratio = fluids_.thickness / radius;
    const double sharp = n * fluids_.surface_tension / radius;
    if (equation_ == PhaseEquation::allen_cahn) {
        return {sharp * (1 + variance * ratio * ratio)};
    }
    const double correction = variance * (1 - n) + n / 24 - n * n / 32;
    return {sharp * (1 + correction * ratio * ratio), n * ratio / 24, 0.04 * n * ratio * ratio};
}

double PhaseFieldModel::growth_rate(double c, double wavenumber) const {
    const std::optional<double> given = mobility();
    if (equation_ != PhaseEquation::cahn_hilliard || !given) {
        throw InputError("a growth rate needs the model cahn-hilliard, and its mobility");
    }
    const double square = wavenumber * wavenumber;
    return -*given * square * (fluids_.stiffness(c) + fluids_.kappa() * square);
}

double PhaseFieldModel::hidden_pressure(CapillaryForce force, double c, double potential) const {
    return force == CapillaryForce::mu_grad_phi
               ? 0
               : fluids_.phase(c) / fluids_.phase_jump() * potential - fluids_.free_energy(c);
}

} // namespace phasecheck
