#pragma once

#include "phasecheck/reports/report.hpp"

#include <string>

namespace phasecheck::reports {

/// One test for each case. It holds a failure or an error unless the report's verdict is `pass`.
std::string to_junit(const Report& report);

} // namespace phasecheck::reports
