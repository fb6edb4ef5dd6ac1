#pragma once

#include "phasecheck/reference/solve.hpp"

namespace phasecheck {

/// The T/T_c at which a property of coexistence has this value. The property must be positive and
/// fall as the fluid warms, as the density ratio and the liquid's density do. Throws a
/// NumericalError if no temperature gives it.
double temperature_where(const ScalarFunction& property, double value);

} // namespace phasecheck
