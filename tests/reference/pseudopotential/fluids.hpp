#pragma once

#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/pseudopotential.hpp"

namespace phasecheck::testing {

/// Carnahan–Starling with b = 4 and R = 1, as lattice Boltzmann codes have it. A quarter of `a`
/// doubles the width of the interface.
inline PseudopotentialFluid hard_spheres(double a, double temperature, ForcingScheme scheme) {
    return {make_reduced_equation_of_state("carnahan-starling", temperature,
                                           {{"a", a}, {"b", 4}, {"R", 1}}),
            scheme};
}

inline PseudopotentialFluid shan_chen(double G, ForcingScheme scheme) {
    return {make_equation_of_state("shan-chen", {{"G", G}}), scheme};
}

/// The constants of Palabos's example.
inline PseudopotentialFluid shan_chen_94(ForcingScheme scheme) {
    return {make_equation_of_state("shan-chen-94", {{"G", -120}, {"psi_0", 4}, {"rho_0", 200}}),
            scheme};
}

} // namespace phasecheck::testing
