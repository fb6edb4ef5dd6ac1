#pragma once

#include "pieces/bare_array.hpp"

// Values that come with no shape, and get it from the keys `shape` and `axes`.
namespace phasecheck::readers {

/// The indices of a file's values, the last one fastest.
struct StoredOrder {
    Shape shape;
    std::string letters;

    std::size_t count(char letter) const;
    std::size_t size() const;
};

/// The order that `spec` states, for one time and one component.
/// Throws an InputError if `axes` does not fit `shape`, or if that is past the limit.
StoredOrder stored_order(const OutputSpec& spec, const std::string& place);

/// The same with as many times or components as so many values make.
/// Throws an InputError if they do not fit, in which `found` says what the file holds.
StoredOrder fitted_order(StoredOrder order, std::uint64_t values, const OutputSpec& spec,
                         const std::string& found, const std::string& place);

/// A piece from columns that have a row for each point.
Piece shaped_piece(std::vector<Array> columns, std::size_t rows, const OutputSpec& spec,
                   const std::string& place);

/// The values of the keys `shape` and `axes` for a flat profile on a 2D grid.
struct Rows {
    Shape shape;
    std::string axes;
};

/// If a list of values is one profile several times over, in turn or interleaved.
std::optional<Rows> repeated_rows(const std::vector<double>& values);

} // namespace phasecheck::readers
