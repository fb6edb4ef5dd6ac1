#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace phasecheck::readers {

/// One of the ways in which VTK XML compresses each block of an array.
struct Compressor {
    std::string_view name;
    std::size_t best_ratio; ///< a block that claims more is damaged

    /// False unless the block unpacks to just `size` bytes.
    bool (*unpack)(std::string_view packed, char* bytes, std::size_t size);
};

bool unpack_zlib(std::string_view packed, char* bytes, std::size_t size);

/// By the value of the attribute `compressor`; null if it is unknown.
const Compressor* find_compressor(std::string_view name);

} // namespace phasecheck::readers
