#pragma once

#include "phasecheck/formats/output_reader.hpp"
#include "planning/description.hpp"

namespace phasecheck {

/// The initial fields, in a few numbers that are free of units and of the grid.
struct StartShape {
    double length = 0;       ///< along the axis on which the density varies, or the longest, in ξ
    double mean_density = 0; ///< over the saturated liquid's; of two fluids, the lesser one's share
    int crossings = 0;       ///< how often the density passes its mean along that axis
    int dimensions = 0;      ///< the number of axes along which it varies
    double swing = 0;        ///< its range, over its mean
};

/// What only the output can say of a stored run, and what planning needs to know.
struct Survey {
    double resolution = not_measured; ///< ξ in cells; unknown without κ
    StartShape shape = {};
    std::string notes = {}; ///< on how the files were read
};

/// Reads the first snapshot. Throws an InputError if its grid and the fluid are in different units.
Survey survey_output(const Description& description, OutputReader& output, bool read_follows);

} // namespace phasecheck
