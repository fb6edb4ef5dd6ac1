// How a judge reads a snapshot that may be unread: row by row, or a few nodes at a time.

#pragma once

#include "measure/swept_snapshot.hpp"

namespace phasecheck {

/// One row, along the axes of a SweptSnapshot.
struct PassedRow {
    std::size_t j = 0;
    std::size_t k = 0;
    std::array<const double*, 2> values = {}; ///< of the fields that were asked for, in that order
};

/// Says by j and k whether a row need be read. If it is empty, all are.
using WantedRows = std::function<bool(std::size_t, std::size_t)>;

/// Shows one or two fields to `visit(part, row)`, on the threads of the WorkScope. Like all here,
/// it throws an InputError if a file has shrunk.
void pass_rows(const SweptSnapshot& swept, const std::vector<std::size_t>& fields,
               const std::function<void(std::size_t, const PassedRow&)>& visit,
               const WantedRows& wanted);

/// The same, where each part of the grid has its own copy of `start` to add its rows to.
template <class Part, class Visit>
std::vector<Part> gather_rows(const SweptSnapshot& swept, const std::vector<std::size_t>& fields,
                              const Part& start, const Visit& visit,
                              const WantedRows& wanted = {}) {
    std::vector<Part> parts(Sweep(swept.grid()).parts(), start);
    pass_rows(
        swept, fields, [&](std::size_t part, const PassedRow& row) { visit(parts[part], row); },
        wanted);
    return parts;
}

/// True if a field differs anywhere by more than `least` from the first plane across the axis.
bool varies_along(const Snapshot& snapshot, std::size_t field, std::size_t axis, double least);

/// A field at these nodes. The files of an unread snapshot must be quick.
std::vector<double> values_at(const Snapshot& snapshot, std::size_t field,
                              const std::vector<std::size_t>& nodes);

/// Likewise on the plane at this place along an axis.
std::vector<double> values_on_plane(const Snapshot& snapshot, std::size_t field, std::size_t axis,
                                    std::size_t place);

} // namespace phasecheck
