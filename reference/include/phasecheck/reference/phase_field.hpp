#pragma once

#include "phasecheck/reference/fluid_pair.hpp"
#include "phasecheck/reference/model.hpp"

#include <optional>
#include <string_view>

namespace phasecheck {

enum class PhaseEquation { allen_cahn, cahn_hilliard };

/// Empty if the name, in any letter case, is not that of a phase-field model.
std::optional<PhaseEquation> phase_equation_named(std::string_view model);

/// The two forms differ by a gradient, which the pressure takes up.
enum class CapillaryForce {
    mu_grad_phi, ///< μ∇φ, or any force under which the pressure itself has Laplace's jump
    phi_grad_mu, ///< −φ∇μ, or the divergence of the whole pressure tensor
};

/// A drop at rest, whose profile is the flat one plus `shift`.
struct DiffuseDrop {
    double pressure_jump = 0; ///< inside less outside
    double shift = 0;         ///< of c in both fluids, towards the drop's own value and beyond it
    double profile_error = 0; ///< a bound on what that profile leaves out, over the jump
};

/// Two incompressible fluids, with μ = df/dc − κ∇²c from `FluidPair`:
///
///     ∇·u = 0,     ρ Du/Dt = −∇p + ∇·η(∇u + ∇uᵀ) + capillary force + body force,
///     Dc/Dt = ∇·M[∇c − (4/W) c(1 − c) ∇c/|∇c|]     conservative Allen–Cahn (Chiu and Lin),
///     Dc/Dt = M∇²μ                                 Cahn–Hilliard.
class PhaseFieldModel final : public Model {
public:
    /// Throws an InputError for a parameter that `declared` does not allow.
    PhaseFieldModel(PhaseEquation equation, const FluidPair& fluids,
                    const ModelParameters& parameters);

    static const ModelKind& declared(PhaseEquation equation);

    const ModelKind& kind() const override { return declared(equation_); }
    Phases phases() const override;
    ModelParameters parameters() const override { return parameters_; }

    PhaseEquation equation() const { return equation_; }
    const FluidPair& fluids() const { return fluids_; }
    CapillaryForce capillary_force() const;

    /// True if the code writes p/(ρc_s²) for the pressure.
    bool pressure_is_normalised() const;

    /// c_s, if one was declared.
    std::optional<double> lattice_sound_speed() const;

    /// M in the equation for c, if a mobility was declared. One that is declared for Cahn–Hilliard
    /// belongs to the user's φ, and is (Δφ)² times this.
    std::optional<double> mobility() const;

    /// The time in which a profile of the wrong thickness relaxes by a factor of about e; 0 without
    /// a mobility.
    double relaxation_time() const;

    /// The time in which c evens out by a factor e over a layer this deep, with one side closed.
    /// Allen–Cahn has no such process, and gives 0.
    double diffusion_time(double depth) const;

    /// The drop whose contour c = ½ has this radius, to second order in W/R.
    DiffuseDrop drop(double radius, int dimensions) const;

    /// −Mk²(f″ + κk²), for a small wave on a uniform c under Cahn–Hilliard.
    double growth_rate(double c, double wavenumber) const;

    /// What must be added to the pressure under this force to get the one that has Laplace's jump:
    /// φμ − f for −φ∇μ, and nothing for μ∇φ.
    double hidden_pressure(CapillaryForce force, double c, double potential) const;

private:
    std::optional<double> number(const std::string& name) const;

    PhaseEquation equation_;
    FluidPair fluids_;
    ModelParameters parameters_;
};

} // namespace phasecheck
