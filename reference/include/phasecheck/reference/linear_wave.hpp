#pragma once

#include "phasecheck/reference/fluid.hpp"

#include <array>

namespace phasecheck {

/// A small density wave a(t) cos kx in a uniform fluid at rest. The linearised equations give
///
///     a″ + 2Γa′ + Sa = 0,     Γ = ηk²/2ρ,     S = k²(c² + κρk²),
///
/// with c² = dp/dρ. It is damped sound where S > Γ², and it grows where S < 0.
struct LinearWave {
    double damping = 0;   ///< Γ
    double stiffness = 0; ///< S

    /// The larger real part of the two roots: −Γ for sound.
    double growth_rate() const;

    /// a(t) from (a, a′) = (1, 0), and from (0, 1).
    std::array<double, 2> responses(double time) const;
};

LinearWave linear_wave(const Fluid& fluid, double density, double wavenumber);

} // namespace phasecheck
