#include "korteweg/balance.hpp"

#include "numerics/numerics.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

double driving_force(const Fluid& fluid, const Jump& jump, double liquid_density, double flux) {
    const EquationOfState& eos = fluid.eos();
    const double expansion = 1 / jump.vapour_density() - 1 / liquid_density;
    return eos.chemical_potential(liquid_density) - eos.chemical_potential(jump.vapour_density()) -
           (eos.pressure(liquid_density) - jump.vapour_pressure()) / liquid_density -
           flux * flux * expansion * expansion / 2;
}

double friction_integral(const Viscosity& viscosity, const ScalarFunction& slope,
                         double vapour_density, double liquid_density) {
    return integrate_over_density(
        [&](double rho) { return viscosity.longitudinal(rho) * slope(rho) / std::pow(rho, 4); },
        vapour_density, liquid_density, 1e-9);
}

double inviscid_steepness(const Fluid& fluid, const Jump& jump, double s, double liquid_density,
                          double flux) {
    const double span = std::log(liquid_density / jump.vapour_density());
    const double density = jump.vapour_density() * std::exp(s * span);
    // Integrating from the nearer end keeps the digits of a small z there.
    const double integral = integrate_over_density(
        [&](double rho) { return jump.excess_pressure(rho, flux) / (rho * rho); },
        s < 0.5 ? jump.vapour_density() : liquid_density, density, 1e-7);
    return std::sqrt(std::max(2 * integral / (fluid.kappa() * density), 0.0)) /
           (span * s * (1 - s));
}

} // namespace phasecheck
