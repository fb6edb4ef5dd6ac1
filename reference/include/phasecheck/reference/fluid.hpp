#pragma once

#include "phasecheck/reference/coexistence.hpp"
#include "phasecheck/reference/equation_of_state.hpp"
#include "phasecheck/reference/viscosity.hpp"

namespace phasecheck {

/// An isothermal Korteweg fluid in any consistent units:
///
///     ∂ρ/∂t + ∇·(ρu) = 0,     ρ Du/Dt = −ρ∇(μ(ρ) − κ∇²ρ) + ∇·τ.
///
/// Cheap to copy. Its equilibrium properties are worked out once, on construction.
class Fluid {
public:
    Fluid(EquationOfStatePtr eos, double kappa, Viscosity viscosity = {});

    const EquationOfState& eos() const { return *eos_; }
    const EquationOfStatePtr& shared_eos() const { return eos_; }
    double kappa() const { return kappa_; }
    const Viscosity& viscosity() const { return viscosity_; }
    const Saturation& saturation() const { return saturation_; }

    /// γ = κ∫ρ′² dx of the flat interface at rest.
    double surface_tension() const { return surface_tension_; }

    /// ξ = Δρ/(2√2 max ρ′). For the Landau fluid it is the paper's: ρ varies as tanh(x/√2ξ).
    double interface_width() const { return interface_width_; }

    /// √(dp/dρ), outside the spinodal.
    double sound_speed(double density) const;

    Fluid with_kappa(double kappa) const;
    Fluid with_viscosity(const Viscosity& viscosity) const;

    /// For a model that shares this pressure law and viscosity, but comes to rest elsewhere. Its κ
    /// is that of a Korteweg fluid of the same width.
    Fluid with_equilibrium(const Saturation& phases, double tension, double width) const;

    /// The same fluid in units where densities, lengths and times are these factors larger.
    /// `Conversion` in units.hpp is the typed way to call this.
    Fluid rescaled(double density_factor, double length_factor, double time_factor) const;

private:
    EquationOfStatePtr eos_;
    double kappa_;
    Viscosity viscosity_;
    Saturation saturation_;
    double surface_tension_ = 0;
    double interface_width_ = 0;
};

} // namespace phasecheck
