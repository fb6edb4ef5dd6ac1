#pragma once

#include "phasecheck/reference/pseudopotential.hpp"

#include <optional>

namespace phasecheck {

/// The flat interface of a pseudopotential fluid at rest, in the limit where it is wide. With ′ for
/// d/dx, expanding the lattice's P to second order gives
///
///     P = p(ρ) + (G/12)[ψψ″ + (1 − β)ψ′²] + K(Gψψ′/3)².
///
/// This is linear in ψ′² as a function of ψ, with the integrating factor W:
///
///     ψ′² W = −(24/G) ∫ (p − P) W dψ/ψ,     ln W = 2(1 − β) ln ψ + (8G/3) ∫ Kψ dψ.
///
/// ψ′ vanishes in both phases, so the integral from one to the other is zero. That is the
/// condition of mechanical stability, which takes the place of Maxwell's.
///
/// It refers to the fluid, and uses nothing of it that depends on the continuum.
class RestingInterface {
public:
    explicit RestingInterface(const PseudopotentialFluid& fluid);

    /// W (dψ/dρ)/ψ, the weight of p − P in an integral over ρ.
    double weight(double density) const;

    /// None if the condition cannot be met.
    std::optional<Saturation> coexistence() const;

    /// dρ/dx where the density is this.
    double slope(const Saturation& phases, double density) const;

    /// γ = ∫ (−βGψ′²/18 + KF²) dx, with F = −Gψψ′/3.
    double surface_tension(const Saturation& phases) const;

    /// Whether ψ rises with ρ from one phase to the other.
    bool psi_rises(const Saturation& phases) const;

    double width(const Saturation& phases) const;

private:
    double log_factor(double density) const;
    double psi_gradient(const Saturation& phases, double density) const;

    const PseudopotentialFluid& fluid_;
    double log_factor_origin_ = 0; ///< keeps W near 1, so that it cannot overflow
};

} // namespace phasecheck
