#pragma once

#include "phasecheck/base/input_error.hpp"

#include <string_view>

namespace phasecheck {

/// Each returns `value`, or throws an InputError that gives `name` and the valid range.
double require_above(std::string_view name, double value, double bound);
double require_at_least(std::string_view name, double value, double bound);
double require_between(std::string_view name, double value, double lowest, double highest);

} // namespace phasecheck
