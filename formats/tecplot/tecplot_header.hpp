#pragma once

#include "format.hpp"

namespace phasecheck::readers {

struct TecplotZone {
    bool ordered = true; ///< or else a finite-element zone, of which nothing more is known
    Counts points = {0, 1, 1};
    std::optional<Time> time = {};
    bool in_blocks = true;
    std::vector<bool> on_cells = {};
    /// For each variable, the number of the zone that holds its values; 0 for this one.
    std::vector<std::size_t> shared_from = {};
    Position data = {};
};

/// Reads up to the values of the next zone, filling `variables` on the way if it is empty.
/// Nothing at the end of the file.
std::optional<TecplotZone> next_tecplot_zone(InputFile& input, std::vector<std::string>& variables,
                                             const std::vector<TecplotZone>& earlier);

/// Moves past the lines of values that come next, and counts them.
std::size_t skip_tecplot_rows(InputFile& input);

} // namespace phasecheck::readers
