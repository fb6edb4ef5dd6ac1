#include "phasecheck/reference/fluid.hpp"

#include "numerics/numerics.hpp"
#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace phasecheck {
namespace {

const Viscosity& validated(const Viscosity& viscosity) {
    require_at_least("the viscosity", viscosity.vapour, 0);
    require_at_least("the ratio of bulk to shear viscosity", viscosity.stress.bulk_ratio,
                     least_bulk_ratio);
    require_above("the ratio of liquid to vapour viscosity", viscosity.stress.liquid_ratio, 0);
    return viscosity;
}

} // namespace

Fluid::Fluid(EquationOfStatePtr eos, double kappa, Viscosity viscosity)
    : eos_(std::move(eos)), kappa_(require_above("kappa", kappa, 0)),
      viscosity_(validated(viscosity)), saturation_(maxwell_construction(*eos_)) {
    // At rest, κρ′²/2 is the excess of the grand potential over its value in the bulk.
    const auto slope = [&](double density) {
        const double excess = free_energy_density(*eos_, density) + saturation_.pressure -
                              saturation_.chemical_potential * density;
        return std::sqrt(2 * std::max(excess, 0.0) / kappa_);
    };
    const double steepest = find_minimum([&](double density) { return -slope(density); },
                                         saturation_.vapour_spinodal, saturation_.liquid_spinodal);
    interface_width_ = saturation_.density_jump() / (2 * std::numbers::sqrt2 * slope(steepest));
    surface_tension_ = kappa_ * integrate_over_density(slope, saturation_.vapour_density,
                                                       saturation_.liquid_density, 1e-10);
    if (!std::isfinite(interface_width_) || !(surface_tension_ > 0)) {
        throw NoSolution(fmt::format("the interface of the {} fluid is lost in rounding: it is too "
                                     "near its critical point",
                                     eos_->name()));
    }
}

double Fluid::sound_speed(double density) const {
    return std::sqrt(eos_->sound_speed_squared(density));
}

Fluid Fluid::with_kappa(double kappa) const {
    Fluid fluid = *this;
    fluid.kappa_ = require_above("kappa", kappa, 0);
    fluid.interface_width_ *= std::sqrt(kappa / kappa_);
    fluid.surface_tension_ *= std::sqrt(kappa / kappa_);
    return fluid;
}

Fluid Fluid::with_viscosity(const Viscosity& viscosity) const {
    Fluid fluid = *this;
    fluid.viscosity_ = validated(viscosity);
    return fluid;
}

Fluid Fluid::with_equilibrium(const Saturation& phases, double tension, double width) const {
    Fluid fluid = with_kappa(kappa_ * std::pow(width / interface_width_, 2));
    fluid.saturation_ = phases;
    fluid.surface_tension_ = tension;
    fluid.interface_width_ = width;
    return fluid;
}

Fluid Fluid::rescaled(double density_factor, double length_factor, double time_factor) const {
    const double energy_factor = std::pow(length_factor / time_factor, 2);
    const double pressure_factor = density_factor * energy_factor;
    Fluid fluid = *this;
    fluid.eos_ = eos_->rescaled(density_factor, pressure_factor);
    fluid.kappa_ *= energy_factor * length_factor * length_factor / density_factor;
    fluid.viscosity_.vapour *= length_factor * length_factor / time_factor;
    Saturation& saturation = fluid.saturation_;
    for (double* density : {&fluid.viscosity_.vapour_density, &fluid.viscosity_.liquid_density,
                            &saturation.vapour_density, &saturation.liquid_density,
                            &saturation.vapour_spinodal, &saturation.liquid_spinodal}) {
        *density *= density_factor;
    }
    saturation.pressure *= pressure_factor;
    saturation.chemical_potential = fluid.eos_->chemical_potential(saturation.vapour_density);
    fluid.surface_tension_ *= pressure_factor * length_factor;
    fluid.interface_width_ *= length_factor;
    return fluid;
}

} // namespace phasecheck
