#pragma once

namespace phasecheck {

/// Families of terms that the declared equations do not have, but that common mistakes add. They
/// are fitted only to explain a remainder, never to excuse it.
enum class Suspect {
    constant_viscosity, ///< the stress of a constant ρν, or of a constant ν if ρν is declared so
    viscosity_outside, ///< the stress with η outside the derivative
    pressure_law,      ///< another function of ρ times ∇ρ
    capillary_form,    ///< other products of ρ's derivatives of third order
    advection_form,    ///< u ∇·u, u u·∇ρ and ∇(u²/2)
    body_force,        ///< a drag or a uniform force
    flux_form,         ///< ρ ∇·u or ∇·u in the mass equation
    mass_diffusion,    ///< ∇²ρ in the mass equation
};

struct SuspectText {
    Suspect suspect;
    const char* cause; ///< the key of its diagnosis, and its name in a report
    const char* summary;
};

inline constexpr SuspectText suspect_texts[] = {
    {Suspect::constant_viscosity, "viscosity-law",
     "has a viscosity that follows another law of the density: check ρν against ν in each part of "
     "the stress, or declare the law that the code has"},
    {Suspect::viscosity_outside, "viscosity-law",
     "has a viscous force that misses how η = ρν varies: check that η stands inside the outer "
     "derivative, and that the force is divided by ρ"},
    {Suspect::pressure_law, "pressure-law",
     "has a pressure force that is not ∇p/ρ of the declared fluid: check the equation of state, "
     "and the factors of ρ"},
    {Suspect::capillary_form, "capillary-form",
     "has a capillary force that is not κρ∇∇²ρ: check each part of the Korteweg stress, and the "
     "factors of ρ"},
    {Suspect::advection_form, "advection-form",
     "carries momentum by something other than u·∇u: check each of its fluxes ρu_a u_b, and the "
     "order of the indices"},
    {Suspect::body_force, "body-force", "has a drag or a uniform force that was not declared"},
    {Suspect::flux_form, "mass-flux-form",
     "is not the divergence of ρu: check that ρ stands inside the derivative"},
    {Suspect::mass_diffusion, "mass-diffusion",
     "diffuses the density, by an amount that does not fall with the spacing"},
};

} // namespace phasecheck
