#pragma once

#include "fronts/jump.hpp"
#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/reference/solve.hpp"

namespace phasecheck {

// Integrals of a Korteweg front's equation with the weight 1/ρ², which removes its capillary terms.

/// ∫ f/ρ² dρ from vapour to liquid: what is left for friction to dissipate.
double driving_force(const Fluid& fluid, const Jump& jump, double liquid_density, double flux);

/// ∫ η z/ρ⁴ dρ between the bulk densities, where z(ρ) = dρ/dx: the friction per unit flux.
double friction_integral(const Viscosity& viscosity, const ScalarFunction& slope,
                         double vapour_density, double liquid_density);

/// g(s) of the profile without friction, from z² = (2ρ/κ) ∫ f/ρ² dρ.
double inviscid_steepness(const Fluid& fluid, const Jump& jump, double s, double liquid_density,
                          double flux);

} // namespace phasecheck
