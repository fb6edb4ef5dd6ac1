#pragma once

// What `reference` prints of fronts. A Korteweg fluid is in starred units.

#include "phasecheck/reference/front.hpp"

#include <string>

namespace phasecheck {

std::string fronts_table(const Fluid& fluid, const FrontSolutions& fronts);
std::string fronts_json(const Fluid& fluid, const FrontSolutions& fronts);

/// Density and velocity along x, for each solution that has a profile.
std::string profiles_csv(double interface_width, const FrontSolutions& fronts);

/// The columns that follow a sweep's own: each solution's figures, then why any are empty.
std::string fronts_csv_header();
std::string fronts_csv_row(const FrontSolutions& fronts);

/// The text as one cell of a CSV file.
std::string csv_quoted(const std::string& text);

} // namespace phasecheck
