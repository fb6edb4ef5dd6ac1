#pragma once

#include "format.hpp"
#include "tables/table_rows.hpp"

namespace phasecheck::readers {

/// Runs are cut at so many rows, so that threads can share them.
constexpr std::size_t most_rows_in_a_run = std::size_t{1} << 14U;

/// Fills the `columns` that are `wanted` with the rows of these runs, on the threads of the
/// WorkScope. Where `may_be_empty`, an empty cell is NaN. Both are by the columns' places.
void read_table_runs(const std::string& file, const TableLayout& layout,
                     const std::vector<Run>& runs, const std::vector<char>& wanted,
                     const std::vector<char>& may_be_empty, std::vector<Array>& columns);

using PointColumns = std::array<std::optional<std::size_t>, 3>;

/// The same for the columns that the request selects, if the rows are in the nested order of its
/// first such table. Their coordinates then take no memory. Otherwise it returns null, and they
/// must be read again.
const NestedRows* read_nested_table(const std::string& file, const TableLayout& layout,
                                    const std::vector<Run>& runs, const PointColumns& coordinates,
                                    const Request& request, std::vector<Array>& columns);

} // namespace phasecheck::readers
