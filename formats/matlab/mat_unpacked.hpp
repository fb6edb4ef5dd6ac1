#pragma once

#include "text/input_file.hpp"

namespace phasecheck::readers {

/// A MAT-file of version 5 or 7 with none of its variables compressed. matio alone would unpack a
/// variable from its start for each snapshot, and would notice neither a wrong checksum nor a file
/// that is cut short. Throws an InputError for those.
InputFile uncompressed_mat(const std::filesystem::path& file);

} // namespace phasecheck::readers
