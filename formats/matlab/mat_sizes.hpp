#pragma once

#include "text/input_file.hpp"

namespace phasecheck::readers {

/// matio takes memory for as many members as a cell or a structure states. Throws an InputError if
/// one in this uncompressed file states more than its bytes can hold, or they are nested too
/// deeply.
void require_possible_sizes(InputFile& input);

} // namespace phasecheck::readers
