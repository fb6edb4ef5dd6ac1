#pragma once

#include "phasecheck/base/work.hpp"

namespace phasecheck {

/// The cores that this process may use, after its affinity mask and any container's CPU quota.
int available_cores();

} // namespace phasecheck
