#pragma once

#include <string>
#include <string_view>

namespace phasecheck {

/// The normal viscous stress of a flat flow is τ_xx = η ∂u/∂x, with
enum class StressForm {
    two_nu,      ///< η = 2νρ, as in the paper and in BGK lattice Boltzmann ("2nu")
    four_thirds, ///< η = (4ν/3 + ν_b)ρ ("4/3nu")
};

/// How the shear viscosity depends on density.
enum class ViscosityLaw {
    kinematic,         ///< ν is constant ("kinematic")
    dynamic,           ///< ρν is constant ("dynamic")
    per_phase,         ///< ν is linear in ρ through one value per phase ("per-phase")
    per_phase_dynamic, ///< ρν is linear in ρ through one value per phase ("per-phase-dynamic")
};

std::string to_string(StressForm form);
std::string to_string(ViscosityLaw law);
StressForm parse_stress_form(std::string_view text);
ViscosityLaw parse_viscosity_law(std::string_view text);

/// The traceless stress of two dimensions has ν_b/ν = −⅓. This leaves room for its rounding.
inline constexpr double least_bulk_ratio = -0.334;

/// The dimensionless shape of the viscous stress: what a solver declares.
struct Stress {
    StressForm form = StressForm::two_nu;
    double bulk_ratio = 0; ///< ν_b/ν, for `four_thirds`
    ViscosityLaw law = ViscosityLaw::kinematic;
    double liquid_ratio = 1; ///< ν_l/ν_v (kinematic viscosities), for the per-phase laws

    /// η/(ρν): 2, or 4/3 + ν_b/ν.
    double factor() const { return form == StressForm::two_nu ? 2 : 4.0 / 3 + bulk_ratio; }
};

struct Viscosity {
    double vapour = 0;         ///< ν at `vapour_density`
    Stress stress = {};        ///< how it varies, and the stress that it makes
    double vapour_density = 1; ///< where the law is anchored; unused by the kinematic law
    double liquid_density = 2; ///< the second anchor of the per-phase laws

    /// The shear viscosity ν(ρ).
    double kinematic(double density) const {
        const double share = (density - vapour_density) / (liquid_density - vapour_density);
        switch (stress.law) {
        case ViscosityLaw::dynamic:
            return vapour * vapour_density / density;
        case ViscosityLaw::per_phase:
            return vapour * (1 + share * (stress.liquid_ratio - 1));
        case ViscosityLaw::per_phase_dynamic:
            return vapour *
                   (vapour_density * (1 - share) + share * stress.liquid_ratio * liquid_density) /
                   density;
        case ViscosityLaw::kinematic:
            break;
        }
        return vapour;
    }

    /// η(ρ) in τ_xx = η ∂u/∂x.
    double longitudinal(double density) const {
        return stress.factor() * density * kinematic(density);
    }
};

} // namespace phasecheck
