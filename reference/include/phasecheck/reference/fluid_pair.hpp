#pragma once

#include <array>
#include <string>
#include <string_view>

namespace phasecheck {

/// How the viscosity goes from one fluid's to the other's, with the fraction c.
enum class MixingLaw {
    kinematic, ///< ν is linear ("per-phase")
    dynamic,   ///< η = ρν is linear ("per-phase-dynamic")
    harmonic,  ///< 1/η is linear ("per-phase-harmonic")
};

std::string to_string(MixingLaw law);
MixingLaw parse_mixing_law(std::string_view text);

/// Two incompressible fluids and the interface between them, in any consistent units. The fraction
/// c is 0 in the first fluid and 1 in the second, and the free energy per volume is
///
///     f + κ|∇c|²/2,     f = 12 (γ/W) c²(1 − c)²,     κ = 3γW/2.
///
/// The defaults are the fluids of `run`, in lattice units.
struct FluidPair {
    std::array<double, 2> phase_values = {0, 1}; ///< of the user's order parameter φ
    std::array<double, 2> densities = {0.5, 1};
    std::array<double, 2> viscosities = {0.05, 0.15}; ///< kinematic
    MixingLaw viscosity_law = MixingLaw::kinematic;
    double surface_tension = 0.01; ///< γ
    double thickness = 4;          ///< W

    double phase_jump() const { return phase_values[1] - phase_values[0]; }
    double fraction(double phase) const { return (phase - phase_values[0]) / phase_jump(); }
    double phase(double c) const { return phase_values[0] + c * phase_jump(); }

    double density(double c) const { return densities[0] + c * (densities[1] - densities[0]); }

    /// η. Beyond the two fluids it keeps their values.
    double dynamic_viscosity(double c) const;

    /// False if every mixing law gives the same η.
    bool law_matters() const;

    double kappa() const { return 1.5 * surface_tension * thickness; }

    /// f, df/dc and d²f/dc².
    double free_energy(double c) const;
    double bulk_potential(double c) const;
    double stiffness(double c) const;

    /// c = ½ + ½ tanh(2x/W), at a depth x inside the second fluid.
    double flat_profile(double depth) const;
};

} // namespace phasecheck
