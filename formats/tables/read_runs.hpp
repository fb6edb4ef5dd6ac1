#pragma once

#include "tables/table_rows.hpp"

namespace phasecheck::readers {

/// Runs are cut at so many rows, so that threads can share them.
constexpr std::size_t most_rows_in_a_run = std::size_t{1} << 14U;

/// Fills the `columns` that are `wanted` with the rows of these runs, on the threads of the
/// WorkScope. Where `may_be_empty`, an empty cell is NaN. Both are by the columns' places.
void read_table_runs(const std::string& file, const TableLayout& layout,
                     const std::vector<Run>& runs, const std::vector<char>& wanted,
                     const std::vector<char>& may_be_empty, std::vector<Array>& columns);

} // namespace phasecheck::readers
