#pragma once

#include "phasecheck/reports/report.hpp"

#include <string>

namespace phasecheck {

/// The cases that went wrong, each with its figures and its command; then known failures and
/// likely causes. Empty if there is nothing to say.
std::string findings_text(const Report& report);

/// Such as "FAIL: 10 passed, 2 failed".
std::string verdict_line(const Report& report);

} // namespace phasecheck
