#include "phasecheck/base/bounds.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {

double require_above(std::string_view name, double value, double bound) {
    if (!std::isfinite(value) || value <= bound) {
        throw InputError(
            fmt::format("{} must be a finite number greater than {}, not {}", name, bound, value));
    }
    return value;
}

double require_at_least(std::string_view name, double value, double bound) {
    if (!std::isfinite(value) || value < bound) {
        throw InputError(
            fmt::format("{} must be a finite number of at least {}, not {}", name, bound, value));
    }
    return value;
}

double require_between(std::string_view name, double value, double lowest, double highest) {
    if (!std::isfinite(value) || value < lowest || value > highest) {
        throw InputError(
            fmt::format("{} must be between {} and {}, not {}", name, lowest, highest, value));
    }
    return value;
}

} // namespace phasecheck
