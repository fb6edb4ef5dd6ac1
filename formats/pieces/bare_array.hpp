#pragma once

#include "format.hpp"

// Arrays that come with no coordinates: .npy files and text matrices.
namespace phasecheck::readers {

using Shape = std::vector<std::size_t>;

/// What each index of `shape` runs along: one of "txyzc", or '-' for an index of length 1.
/// Throws an InputError if `axes` does not fit, or is empty though the shape leaves a choice.
std::string axis_letters(const Shape& shape, const std::string& axes, const std::string& place);

/// The usual order for so many indices, the last along x; empty if there is no choice.
std::string usual_axes(const Shape& shape);

/// The grid of `spacing` and `origin`. Throws an InputError if the spacing is not stated.
Grid stated_grid(const Counts& points, const OutputSpec& spec, const std::string& place);

/// Puts the values of one time, stored with the last index fastest, in boxes.
void lay_out(Array& array, const Shape& shape, const std::string& letters);

/// A piece from the values of one snapshot, stored with the last index fastest.
Piece bare_piece(Array stored, const Shape& shape, const std::string& letters,
                 const OutputSpec& spec, const std::string& place);

} // namespace phasecheck::readers
