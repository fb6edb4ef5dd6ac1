#pragma once

#include "format.hpp"

// Which columns of a table hold the coordinates and the time.
namespace phasecheck::readers {

/// The names in `spec.columns`, or else those of the header, with numbers for any that it lacks.
std::vector<std::string> column_names(std::vector<std::string> header, std::size_t count,
                                      const OutputSpec& spec, const std::string& place);

struct CoordinateColumns {
    std::array<std::optional<std::size_t>, 3> along = {};
    Counts vector_order = {0, 1, 2};

    bool any() const { return along[0] || along[1] || along[2]; }
    bool includes(std::size_t column) const;
    std::array<std::vector<double>, 3> values(const std::vector<Array>& columns) const;

    /// From rows in any order.
    Piece piece_of(std::vector<Array> columns, const std::string& place) const;
};

/// Those that `spec` names, and those that go by their usual names: `x`, `Points:0` or `i`.
CoordinateColumns coordinate_columns(const std::vector<std::string>& names, const OutputSpec& spec,
                                     const std::string& place);

/// The one that `spec` names, or else one with a usual name for the time or the step.
std::optional<std::size_t> time_column(const std::vector<std::string>& names,
                                       const OutputSpec& spec, const std::string& place);

} // namespace phasecheck::readers
