#pragma once

#include "phasecheck/reference/fluid.hpp"

#include <vector>

namespace phasecheck {

struct DropletShape {
    int dimensions = 2;  ///< 2 for a disc, 3 for a sphere
    bool bubble = false; ///< vapour inside and liquid outside
};

/// A round drop or bubble at rest in d dimensions: the solution of
///
///     κ(ρ″ + (d − 1)ρ′/r) = μ(ρ) − μ₀,     ρ′(0) = ρ′(∞) = 0.
///
/// For a large radius the pressure jump tends to Laplace's (d − 1)γ/R.
struct Droplet {
    double centre_density = 0;
    double vapour_density = 0; ///< far from the centre; for a bubble, that is the liquid's
    double pressure_jump = 0;  ///< p(centre_density) − p(vapour_density)
    std::vector<double> radii = {};
    std::vector<double> densities = {};

    double density(double radius) const;
};

/// The droplet whose density passes the mean of the saturation densities at this radius.
/// Throws NoSolution if it is under 2ξ or over 2000ξ, or if the phase outside would be unstable.
Droplet exact_droplet(const Fluid& fluid, double radius, const DropletShape& shape);

/// A disc of liquid.
Droplet exact_droplet(const Fluid& fluid, double radius);

} // namespace phasecheck
