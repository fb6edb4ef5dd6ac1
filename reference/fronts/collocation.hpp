#pragma once

#include "fronts/jump.hpp"
#include "phasecheck/reference/front.hpp"
#include "phasecheck/reference/solve.hpp"

namespace phasecheck {

/// A model's balance of momentum across a flat front with the mass flux m, with ′ for d/dx:
///
///     a(ρ)ρ″ + b(ρ)ρ′² + m η(ρ) ρ′/ρ² = f(ρ),     f(ρ) = p(ρ) − p_v − m²(1/ρ_v − 1/ρ).
class FrontEquation {
public:
    struct Capillarity {
        double a = 0; ///< a profile exists only where this is positive
        double b = 0;
    };

    /// The equation, integrated over ρ with the weight that makes its capillary terms vanish:
    /// drive = friction·m + inertia·m².
    struct Balance {
        double drive = 0;
        double friction = 0;
        double inertia = 0;
    };

    virtual ~FrontEquation() = default;

    virtual const EquationOfState& eos() const = 0;

    /// The two phases that this equation joins at rest.
    virtual const Saturation& saturation() const = 0;

    virtual Capillarity capillarity(double density) const = 0;

    /// The viscosity at the pressure `here`, on the way from saturation to `target`.
    virtual Viscosity viscosity(const Jump& target, const Jump& here) const = 0;

    /// g(s) of the interface at rest, as `Profile` defines it.
    virtual double rest_steepness(double s) const = 0;

    /// For a profile whose dρ/dx is `slope(ρ)`.
    virtual Balance balance(const Jump& jump, const Viscosity& viscosity, double liquid_density,
                            const ScalarFunction& slope) const = 0;
};

/// The one orbit that joins the two phases, with its profile. `target` must not be at saturation.
/// Throws NoSolution, with the reason, where there is none.
Front collocate_front(const FrontEquation& equation, const Jump& target, const Accuracy& accuracy);

} // namespace phasecheck
