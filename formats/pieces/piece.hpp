#pragma once

#include "phasecheck/formats/snapshot.hpp"
#include "pieces/precision.hpp"
#include "stored/stored_box.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck::readers {

/// Its values are in one of `values`, `run` and `boxes`, or in none if it was not selected. A
/// reader gives a `run` so that they stay in the file; a piece has them as `boxes`.
struct Array {
    std::string name;
    std::size_t number = 0; ///< of its column, from 1; 0 if it is not a column
    std::size_t components = 1;
    std::vector<double> values = {}; ///< components fastest
    Precision precision = {};
    std::optional<StoredRun> run = {}; ///< in the order of `values`
    StoredBoxes boxes = {};

    std::size_t value_count() const;
    bool has_values() const { return !values.empty() || run || !boxes.empty(); }

    /// Moves the values to `values`.
    void load();

    /// Moves the values to `boxes`, on a grid of so many points. `strides` are those of a box,
    /// where `values` or `run` is in another order than usual.
    void lay_on(const Counts& points,
                const std::optional<std::array<std::size_t, 4>>& strides = {});
};

/// Arrays on one rectangular part of a grid. Coordinates may descend.
struct Piece {
    std::string place;
    Grid grid = {};
    std::vector<Array> arrays = {};
    bool on_cells = false;
    bool unnamed = false;            ///< a bare array, which any name stands for
    Counts vector_order = {0, 1, 2}; ///< the component of a vector that lies along each axis
    int likely_ghost_layers = 0;
    bool shape_is_assumed = false;  ///< a list of values, taken for a line for want of a `shape`
    std::vector<Array> cruder = {}; ///< if `arrays` sample a mesh: the same, less accurately

    std::vector<std::string> names() const;
};

using Pieces = std::vector<Piece>;

/// `outer` runs of `inner` values, the first at `start` and each `pitch` values after the last.
Array read_runs(InputFile& input, ScalarType type, std::uint64_t start, std::size_t outer,
                std::size_t inner, std::size_t pitch);

Array loaded(Array array);
void load_values(std::vector<Array>& arrays);

Counts counts_of(const Grid& grid);

/// The arrays of a structured grid, before they are put in place.
struct GridArrays {
    std::vector<Array> on_points;
    std::vector<Array> on_cells;
};

/// The product of `counts`. Throws an InputError if it is zero or past the limit.
std::size_t checked_size(const std::vector<std::size_t>& counts, const std::string& place);

/// The number of points. Refuses a grid that so few bytes cannot fill, even when compressed.
std::size_t point_count(const Counts& points, std::size_t file_bytes, const std::string& place);

std::size_t cell_count(const Counts& points);

std::vector<double> evenly_spaced(std::size_t count, double first, double spacing);

/// Sorted, with each run of values closer than `tolerance` reduced to its first.
std::vector<double> distinct_coordinates(std::vector<double> values, double tolerance);

/// Where `value` went in the result of `distinct_coordinates`.
std::size_t coordinate_index(const std::vector<double>& axis, double value);

/// The centres of the cells between these points.
Grid centres_of(Grid points);

/// A piece for the points, and one at the cells' centres if they have arrays.
Pieces rectilinear_pieces(Grid points, GridArrays arrays, const std::string& place);

/// The same where each point has its own coordinates. They must form a rectilinear grid.
Pieces curvilinear_pieces(const Counts& points, std::array<std::vector<double>, 3> coordinates,
                          GridArrays arrays, const std::string& place);

/// A piece from rows in any order. An empty list of coordinates is an unused axis.
Piece piece_from_rows(const std::array<std::vector<double>, 3>& coordinates,
                      std::vector<Array> arrays, const std::string& place);

/// Splits x, y, z, x, y, z, ...
std::array<std::vector<double>, 3> split_coordinates(const std::vector<double>& points);

} // namespace phasecheck::readers
