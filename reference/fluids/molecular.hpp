#pragma once

#include "phasecheck/reference/fluid_catalogue.hpp"

#include <vector>

namespace phasecheck {

// What the laws with an attraction a, a co-volume b, a gas constant R and a temperature T share.

std::vector<ConstantSpec> molecular_constants();

/// The critical point, in numbers that do not depend on the constants.
struct CriticalPoint {
    double packing = 0;     ///< b ρ_c
    double temperature = 0; ///< b R T_c / a
    double pressure = 0;    ///< b² p_c / a
};

/// The a, b and R that the user gave, or else those that make ρ_c = p_c = T_c = 1.
Constants given_or_reduced(const Constants& given, const CriticalPoint& critical);

/// T_c, for a law whose attraction at the critical point is a.
double critical_temperature(const Constants& constants, const CriticalPoint& critical);

Constants rescaled_molecular(Constants constants, double density_factor, double pressure_factor);

} // namespace phasecheck
