#pragma once

#include "pieces/piece.hpp"

// Two frames of one time: a restart that wrote a snapshot again, or two ranks of one run.
namespace phasecheck::readers {

/// The same points, arrays and values.
bool are_copies(const Pieces& a, const Pieces& b);

/// Whether each reaches beyond the other, as two ranks do and two runs or two fields do not.
bool lie_apart(const Pieces& a, const Pieces& b);

/// Throws an InputError if the parts together have too many pieces or values.
void require_limits_of_a_snapshot(const std::vector<Pieces>& parts, const std::string& place);

} // namespace phasecheck::readers
