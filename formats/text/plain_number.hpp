#pragma once

#include "phasecheck/formats/number.hpp"

namespace phasecheck::readers {

/// The quick part of `parse_number`: a number as C prints it, which may be followed by anything.
/// Returns where it ends, or null if the text begins otherwise.
const char* take_plain_number(const char* first, const char* end, Number& number);

} // namespace phasecheck::readers
