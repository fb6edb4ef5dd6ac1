#pragma once

#include "pieces/bare_array.hpp"
#include "tables/table_rows.hpp"

// The parts of the format "text table" that have files of their own.
namespace phasecheck::readers {

/// Blocks, rows and columns. Empty lines part blocks only if these are all of one size.
Shape matrix_shape(const std::vector<Block>& blocks, const TableLayout& layout);

/// A table of nothing but the values of one field.
std::vector<Frame> open_matrix(InputFile& input, const TableLayout& layout, const Request& request);

/// The same where `shape` is stated: a row for each point, or values that run on from row to row.
std::vector<Frame> open_shaped(InputFile& input, const TableLayout& layout, const Request& request);

std::string guess_table(InputFile& input, OutputSpec& spec);

} // namespace phasecheck::readers
