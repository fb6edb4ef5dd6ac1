#pragma once

// The terms of the Korteweg equations, one for each axis that they act along. With η = ρν, u_a the
// velocity along axis a, and b any axis (b ≠ a in the last three):
//
//     ∂ρ/∂t   = Σ −∂b(ρu_b)                       mass flux
//     ∂u_a/∂t = Σ −u_b ∂b u_a                     advection
//               − ∂a p/ρ                          pressure
//               + Σ κ ∂a∂b∂b ρ                    capillarity
//               + (2 + λ) ∂a(η ∂a u_a)/ρ          normal stress
//               + Σ λ ∂a(η ∂b u_b)/ρ              dilatation
//               + Σ ∂b(η ∂b u_a)/ρ                shear
//               + Σ ∂b(η ∂a u_b)/ρ                transposed shear
//
// This is the stress τ = η(∇u + ∇uᵀ + λ ∇·u I): λ is 0 for "2nu" and ν_b/ν − ⅔ for "4/3nu".

#include "phasecheck/reference/viscosity.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace phasecheck {

enum class Equation { mass, x_momentum, y_momentum, z_momentum };

enum class TermKind {
    mass_flux,
    advection,
    pressure,
    capillarity,
    normal_stress,
    dilatation,
    shear,
    transposed_shear,
};

struct Term {
    TermKind kind = TermKind::mass_flux;
    std::size_t component = 0; ///< a; the same as `axis` for the mass flux
    std::size_t axis = 0;      ///< b; the same as `component` for a term that has no b

    Equation equation() const {
        return kind == TermKind::mass_flux ? Equation::mass : static_cast<Equation>(component + 1);
    }
    bool is_viscous() const { return kind >= TermKind::normal_stress; }
    bool operator==(const Term&) const = default;
};

/// The terms of a flow that varies along these axes, equation by equation.
std::vector<Term> terms_along(const std::vector<std::size_t>& axes);

double declared_weight(const Term& term, const Stress& stress);

std::string axis_name(std::size_t axis);

/// "mass equation" or "y-momentum".
std::string name_of(Equation equation);

/// "u ∂v/∂x", without its sign.
std::string name_of(const Term& term);

/// "y-momentum: u ∂v/∂x". Stored reports are read by these names, so they never change.
std::string full_name(const Term& term);

} // namespace phasecheck
