#pragma once

#include "phasecheck/reference/equation_of_state.hpp"

namespace phasecheck {

/// A law that is defined by its pseudopotential, p = c_s² (ρ + Gψ²/2). It gives ψ itself, since a
/// thin vapour's ψ cannot be recovered from its pressure.
class ShanChenLaw : public EquationOfState {
public:
    virtual double coupling() const = 0;                  ///< G
    virtual double ideal_sound_speed_squared() const = 0; ///< c_s²
    virtual double psi(double density) const = 0;
    virtual double psi_slope(double density) const = 0; ///< dψ/dρ
};

} // namespace phasecheck
