#pragma once

#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/reference/profile.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// A flat front in steady motion, with vapour at x → −∞ and liquid at rest at x → +∞.
/// Evaporation has a positive speed and mass flux, condensation negative ones.
///
/// All solutions share p(ρ_v) = p_v and the momentum jump p(ρ_l) = p_v + m²(1/ρ_v − 1/ρ_l).
/// They are in the units of the fluid that they were given.
struct Front {
    double speed = 0;     ///< u_int
    double mass_flux = 0; ///< m = ρ_l u_int
    double vapour_density = 0;
    double liquid_density = 0;
    double vapour_pressure = 0;
    double liquid_pressure = 0;
    std::optional<Profile> profile = {}; ///< absent for Jamet's sharp interface

    /// The fluid velocity where the density is this: u = u_int − m/ρ.
    double velocity_at_density(double density) const { return speed - mass_flux / density; }
};

/// What a numerical routine must reach, and how long it may try.
struct Accuracy {
    double tolerance = 1e-10;
    int iterations = 40;
};

// Each of the four throws NoSolution, with the reason, where it does not exist.
// Source: Czelusniak, Bingert, Simonis, Wagner and Krause, "Analytical solution for dynamic
// evaporation of liquid in isothermal condition", corrected as in docs/physics.md.

/// Exact for ν = 0: ∫ (p − p_v)/ρ² dρ = (m²/2)(1/ρ_v − 1/ρ_l)², from ρ_v to ρ_l.
Front inviscid_front(const Fluid& fluid, double pressure_fraction);

/// The paper's quadratic, which takes the friction over the inviscid profile.
Front approximate_viscous_front(const Fluid& fluid, double pressure_fraction);

/// Jamet's sharp interface: m²(1/ρ_v − 1/ρ_l) = 2(p_sat − p_v).
Front jamet_front(const Fluid& fluid, double pressure_fraction);

/// The orbit that joins the saddle points ρ_v and ρ_l of
///
///     κρρ″ − κρ′²/2 + m η(ρ) ρ′/ρ² = p(ρ) − p_v − m²(1/ρ_v − 1/ρ),
///
/// which exists for one m only. Solvers are judged against this one.
Front exact_viscous_front(const Fluid& fluid, double pressure_fraction,
                          const Accuracy& accuracy = {});

/// The flat interface at rest between the saturation densities.
Profile flat_profile(const Fluid& fluid);

/// A front, or the reason why there is none.
struct MaybeFront {
    std::optional<Front> front;
    std::string reason;
};

struct FrontSolutions {
    MaybeFront inviscid;
    MaybeFront viscous_approx;
    MaybeFront viscous_exact;
    MaybeFront jamet;
};

/// All four. Throws NoSolution only if none exists.
FrontSolutions all_fronts(const Fluid& fluid, double pressure_fraction);

} // namespace phasecheck
