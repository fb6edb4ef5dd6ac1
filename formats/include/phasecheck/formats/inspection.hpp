#pragma once

#include "phasecheck/formats/stored_output.hpp"

#include <filesystem>
#include <limits>
#include <string>
#include <vector>

namespace phasecheck {

/// One array or column, over all snapshots and components, ghost layers included.
struct ArraySummary {
    std::string name;
    std::size_t column = 0; ///< from 1; 0 if it is not a column
    std::size_t components = 1;
    bool on_cells = false;
    /// Of the finite values; NaN if there are none.
    double min = std::numeric_limits<double>::quiet_NaN();
    double max = std::numeric_limits<double>::quiet_NaN();
    std::size_t non_finite = 0;
};

/// What a solver's output holds.
struct Inspection {
    std::string format;
    std::size_t files = 0;
    std::size_t snapshots = 0;
    std::vector<double> times = {}; ///< empty if they are unknown
    Grid grid = {};                 ///< the points of the first snapshot, ghost layers included
    std::size_t pieces = 0;         ///< of the first snapshot
    std::vector<ArraySummary> arrays = {};
    std::vector<std::string> notes = {}; ///< what was guessed, and what `check` would object to
    OutputSpec guess = {};               ///< the likely way to read it
};

/// Reads all snapshots of a path or a glob, one at a time. Throws an InputError with the place.
Inspection inspect_output(const std::string& files, const FileVisitor& on_open = {});

/// A run description to be saved in `folder`. It is refused until the user fills in the physics,
/// and whatever else the files do not say.
std::string starter_description(const Inspection& inspection, const std::filesystem::path& folder);

} // namespace phasecheck
