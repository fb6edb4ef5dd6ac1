#include "fronts/jump.hpp"

#include "numerics/numerics.hpp"
#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {

Jump::Jump(const EquationOfState& eos, const Saturation& saturation, double pressure_fraction)
    : eos_(&eos), saturation_(saturation),
      fraction_(require_above("the pressure fraction", pressure_fraction, 0)),
      vapour_pressure_(pressure_fraction * saturation.pressure) {
    if (pressure_fraction != 1 && std::abs(pressure_fraction - 1) < 1e-9) {
        throw NoSolution(fmt::format("a front at pressure fraction {} is lost in rounding; the "
                                     "fraction must differ from 1 by 1e-9 or more",
                                     pressure_fraction));
    }
    const double highest = eos.pressure(saturation.vapour_spinodal);
    if (vapour_pressure_ >= highest) {
        no_front(fmt::format("the vapour would pass its spinodal; the pressure fraction must be "
                             "below {:.6g}",
                             highest / saturation.pressure));
    }
    vapour_density_ = pressure_fraction == 1 ? saturation.vapour_density
                                             : vapour_density_at(eos, saturation, vapour_pressure_);
}

std::optional<double> Jump::liquid_density(double flux) const {
    const auto excess = [&](double density) { return excess_pressure(density, flux); };
    const double highest = eos_->density_range().highest;
    double lowest = saturation_.liquid_spinodal;
    if (excess(lowest) >= 0) {
        // f is least a little above the spinodal, where the liquid's flow is sonic.
        lowest = find_minimum(excess, lowest, saturation_.liquid_density);
    }
    if (!(excess(lowest) < 0 && excess(highest) > 0)) {
        return std::nullopt;
    }
    return find_root(excess, lowest, highest, "the liquid density");
}

double Jump::sonic_flux() const {
    return vapour_density_ * std::sqrt(eos_->sound_speed_squared(vapour_density_));
}

double Jump::least_flux() const {
    const auto flux_squared = [&](double density) {
        return (eos_->pressure(density) - vapour_pressure_) / (1 / vapour_density_ - 1 / density);
    };
    if (flux_squared(saturation_.liquid_spinodal) < 0) {
        return 0;
    }
    const double least = flux_squared(
        find_minimum(flux_squared, saturation_.liquid_spinodal, saturation_.liquid_density));
    return std::sqrt(std::max(least, 0.0)) * (1 + 1e-6);
}

Front Jump::front(double liquid_density, double flux) const {
    return {.speed = flux / liquid_density,
            .mass_flux = flux,
            .vapour_density = vapour_density_,
            .liquid_density = liquid_density,
            .vapour_pressure = vapour_pressure_,
            .liquid_pressure =
                vapour_pressure_ + flux * flux * (1 / vapour_density_ - 1 / liquid_density)};
}

void Jump::no_front(const std::string& reason) const {
    throw NoSolution(fmt::format("no front exists at pressure fraction {}: {}", fraction_, reason));
}

} // namespace phasecheck
