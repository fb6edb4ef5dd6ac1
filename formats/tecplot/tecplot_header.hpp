#pragma once

#include "format.hpp"

namespace phasecheck::readers {

/// The cells of a finite-element zone.
struct TecplotElements {
    std::size_t count = 0;
    int type = 0;            ///< VTK's number; 0 for polygons and polyhedra, which are not read
    std::size_t corners = 0; ///< of each
    int dimensions = 0;
    std::size_t shared_from = 0; ///< the number of the zone that lists them; 0 for this one
};

struct TecplotZone {
    Counts points = {0, 1, 1};
    std::optional<TecplotElements> elements = {}; ///< nothing for an ordered zone
    std::optional<Time> time = {};
    bool in_blocks = true;
    bool has_face_neighbours = false; ///< they follow its values
    std::vector<bool> on_cells = {};
    std::vector<bool> passive = {}; ///< variables that have no values here
    /// For each variable, the number of the zone that holds its values; 0 for this one.
    std::vector<std::size_t> shared_from = {};
    Position data = {};

    bool is_supported() const { return !elements || elements->type != 0; }
    std::size_t size() const { return points[0] * points[1] * points[2]; }
    std::size_t cells() const { return elements ? elements->count : cell_count(points); }
    std::size_t values_of(std::size_t variable) const {
        return on_cells[variable] ? cells() : size();
    }
};

/// Reads up to the values of the next zone, filling `variables` on the way if it is empty.
/// Nothing at the end of the file.
std::optional<TecplotZone> next_tecplot_zone(InputFile& input, std::vector<std::string>& variables,
                                             const std::vector<TecplotZone>& earlier);

} // namespace phasecheck::readers
