#include "fluids/shan_chen_law.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/pseudopotential.hpp"
#include "pseudopotential/continuum.hpp"
#include "pseudopotential/forcing.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace phasecheck {

struct PseudopotentialFluid::Continuum {
    Saturation phases;
    double surface_tension = 0;
    double interface_width = 0;
    bool has_profile = false;
};

PseudopotentialFluid::PseudopotentialFluid(EquationOfStatePtr eos, ForcingScheme scheme)
    : eos_(std::move(eos)), own_psi_(dynamic_cast<const ShanChenLaw*>(eos_.get())),
      scheme_(validated_scheme(scheme)) {
    if (!eos_) {
        throw InputError("a pseudopotential fluid needs a pressure law");
    }
    if (own_psi_) {
        coupling_ = own_psi_->coupling();
        if (std::abs(3 * own_psi_->ideal_sound_speed_squared() - 1) > 1e-12) {
            throw InputError(fmt::format("the pseudopotential model is in lattice units, where cs2 "
                                         "is 1/3 and not {}; leave cs2 out",
                                         own_psi_->ideal_sound_speed_squared()));
        }
    }
    maxwell_ = maxwell_construction(*eos_);
    if (!own_psi_) {
        constexpr int samples = 64;
        const double ratio = maxwell_.liquid_density / maxwell_.vapour_density;
        for (int i = 0; i <= samples; ++i) {
            psi(maxwell_.vapour_density * std::pow(ratio, static_cast<double>(i) / samples));
        }
    }
    const RestingInterface rest(*this);
    if (const std::optional<Saturation> phases = rest.coexistence()) {
        const Continuum found = {*phases, rest.surface_tension(*phases), rest.width(*phases),
                                 rest.psi_rises(*phases)};
        if (!std::isfinite(found.interface_width + found.surface_tension)) {
            throw NoSolution(fmt::format("the interface of the {} fluid is lost in rounding: it is "
                                         "too near its critical point",
                                         eos_->name()));
        }
        continuum_ = std::make_shared<const Continuum>(found);
    }
}

double PseudopotentialFluid::psi_squared(double density) const {
    return own_psi_ ? std::pow(own_psi_->psi(density), 2)
                    : 6 * (eos_->pressure(density) - density / 3) / coupling_;
}

bool PseudopotentialFluid::has_psi(double density) const {
    const DensityRange range = eos_->density_range();
    return density > 0 && density >= range.lowest && density <= range.highest &&
           psi_squared(density) > 0;
}

double PseudopotentialFluid::psi(double density) const {
    const DensityRange range = eos_->density_range();
    if (!(density > 0 && density >= range.lowest && density <= range.highest)) {
        throw NoSolution(fmt::format("the {} fluid has no psi at density {:.6g}: its densities lie "
                                     "between {:.6g} and {:.6g}",
                                     eos_->name(), density, range.lowest, range.highest));
    }
    if (own_psi_) {
        return own_psi_->psi(density);
    }
    const double square = psi_squared(density);
    if (!(square > 0)) {
        throw NoSolution(fmt::format(
            "psi is not real at density {:.6g}, where the pressure of the {} fluid, {:.6g}, is not "
            "below rho/3; a pseudopotential model needs the fluid's constants in lattice units",
            density, eos_->name(), eos_->pressure(density)));
    }
    return std::sqrt(square);
}

double PseudopotentialFluid::psi_slope(double density) const {
    const double value = psi(density);
    return own_psi_ ? own_psi_->psi_slope(density)
                    : (3 * eos_->sound_speed_squared(density) - 1) / (coupling_ * value);
}

double PseudopotentialFluid::K(double density) const {
    const auto [k, s] = forcing_weights(scheme_);
    const double value = psi(density);
    return k / density + (s == 0 ? 0 : s / (value * value));
}

bool PseudopotentialFluid::has_coexistence() const {
    return continuum_ != nullptr;
}

const PseudopotentialFluid::Continuum& PseudopotentialFluid::continuum() const {
    if (!continuum_) {
        throw NoSolution(fmt::format("with the forcing '{}', no vapour of the {} fluid is in "
                                     "mechanical balance with its liquid: the fluid is too cold "
                                     "for this scheme",
                                     to_string(scheme_.forcing), eos_->name()));
    }
    return *continuum_;
}

const Saturation& PseudopotentialFluid::coexistence() const {
    return continuum().phases;
}

double PseudopotentialFluid::surface_tension() const {
    return continuum().surface_tension;
}

double PseudopotentialFluid::interface_width() const {
    return continuum().interface_width;
}

bool PseudopotentialFluid::has_profile() const {
    return continuum_ && continuum_->has_profile;
}

} // namespace phasecheck
