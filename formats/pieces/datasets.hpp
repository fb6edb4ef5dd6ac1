#pragma once

#include "pieces/bare_array.hpp"

// Files that hold arrays by name, and do not say which are fields, coordinates or times.
namespace phasecheck::readers {

/// The values for which one index, counted in the order of storage, is `at`.
struct Slice {
    std::size_t index = 0;
    std::size_t at = 0;
};

struct Dataset {
    std::string name; ///< may be a path, with slashes
    Shape shape;      ///< empty for a single value
    bool first_index_fastest = false;

    /// The values as they are stored, which may be a run, and their precision. Limits have been
    /// checked by then.
    std::function<Array(std::optional<Slice>)> read;
};

/// The snapshots that `axes` makes of these arrays.
std::vector<Frame> dataset_frames(const std::vector<Dataset>& datasets, const std::string& place,
                                  const Request& request);

/// Sets `axes`, and `spacing` if there are no coordinates, and says what was guessed.
std::string guess_datasets(const std::vector<Dataset>& datasets, const std::string& place,
                           OutputSpec& spec);

} // namespace phasecheck::readers
