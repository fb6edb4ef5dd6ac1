#pragma once

#include "phasecheck/cases/result.hpp"

#include <string>

namespace phasecheck::reports {

/// One `svg` element. It has no ids and no style sheet, so it is the same in a file and in a page.
std::string to_svg(const Plot& plot);

} // namespace phasecheck::reports
