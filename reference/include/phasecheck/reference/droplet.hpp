#pragma once

#include "phasecheck/reference/fluid.hpp"

#include <vector>

namespace phasecheck {

/// A circular droplet at rest in two dimensions: the solution of
///
///     κ(ρ″ + ρ′/r) = μ(ρ) − μ₀,     ρ′(0) = ρ′(∞) = 0.
///
/// For a large radius the pressure jump tends to Laplace's γ/R.
struct Droplet {
    double centre_density = 0;
    double vapour_density = 0;
    double pressure_jump = 0; ///< p(centre_density) − p(vapour_density)
    std::vector<double> radii = {};
    std::vector<double> densities = {};

    double density(double radius) const;
};

/// The droplet whose density passes the mean of the saturation densities at this radius.
/// Throws NoSolution if it is under 2ξ or over 2000ξ, or if its vapour would be unstable.
Droplet exact_droplet(const Fluid& fluid, double radius);

} // namespace phasecheck
