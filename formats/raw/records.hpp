#pragma once

#include "text/input_file.hpp"

#include <vector>

namespace phasecheck::readers {

struct ByteRange {
    std::uint64_t start = 0;
    std::uint64_t bytes = 0;
};

/// A sequential unformatted file of Fortran, in which each record stands between two copies of its
/// length.
struct Records {
    std::vector<ByteRange> contents;
    bool big_endian = false;
    bool is_whole = true; ///< or else the file goes on after these with something that is no record
};

/// With markers of 4 or 8 bytes, in either byte order. Nothing if no record begins at `start`.
std::optional<Records> fortran_records(InputFile& input, std::uint64_t start);

} // namespace phasecheck::readers
