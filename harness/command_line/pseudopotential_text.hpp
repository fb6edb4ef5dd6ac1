#pragma once

// What `reference --model pseudopotential` prints. Everything is in lattice units.

#include "phasecheck/reference/pseudopotential_comparison.hpp"

#include <string>

namespace phasecheck {

std::string pseudopotential_table(const PseudopotentialFluid& fluid,
                                  const PseudopotentialSolutions& solutions);
std::string pseudopotential_json(const PseudopotentialFluid& fluid,
                                 const PseudopotentialSolutions& solutions);

/// The columns that follow a sweep's own: the figures, then why any are empty.
std::string pseudopotential_csv_header(bool with_front);
std::string pseudopotential_csv_row(const PseudopotentialSolutions& solutions, bool with_front);

} // namespace phasecheck
