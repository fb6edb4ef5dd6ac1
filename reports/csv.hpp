#pragma once

#include "phasecheck/cases/result.hpp"

#include <string>

namespace phasecheck::reports {

// Numbers read back exactly. One that is not finite is an empty field.

/// One row for each point: the series, x and y.
std::string to_csv(const Plot& plot);

std::string to_csv(const Table& table);

} // namespace phasecheck::reports
