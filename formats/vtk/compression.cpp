#include "vtk/compression.hpp"

#include "phasecheck/formats/limits.hpp"

#include <libdeflate.h>
#include <lz4.h>
#include <lzma.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <new>

namespace phasecheck::readers {
namespace {

bool unpack_lz4(std::string_view packed, char* bytes, std::size_t size) {
    return std::max(packed.size(), size) <= LZ4_MAX_INPUT_SIZE &&
           LZ4_decompress_safe(packed.data(), bytes, static_cast<int>(packed.size()),
                               static_cast<int>(size)) == static_cast<int>(size);
}

bool unpack_lzma(std::string_view packed, char* bytes, std::size_t size) {
    std::uint64_t most_memory = 128 * limits::mebibyte; // the highest level needs 65 MiB
    std::size_t used = 0;
    std::size_t filled = 0;
    return lzma_stream_buffer_decode(&most_memory, 0, nullptr,
                                     reinterpret_cast<const std::uint8_t*>(packed.data()), &used,
                                     packed.size(), reinterpret_cast<std::uint8_t*>(bytes), &filled,
                                     size) == LZMA_OK &&
           filled == size;
}

} // namespace

bool unpack_zlib(std::string_view packed, char* bytes, std::size_t size) {
    thread_local const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)>
        state(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!state) {
        throw std::bad_alloc();
    }
    return libdeflate_zlib_decompress(state.get(), packed.data(), packed.size(), bytes, size,
                                      nullptr) == LIBDEFLATE_SUCCESS;
}

const Compressor* find_compressor(std::string_view name) {
    static constexpr std::array<Compressor, 3> all = {
        {{"vtkZLibDataCompressor", 1040, unpack_zlib},
         {"vtkLZ4DataCompressor", 260, unpack_lz4},
         {"vtkLZMADataCompressor", 8000, unpack_lzma}}};
    const auto* found = std::ranges::find(all, name, &Compressor::name);
    return found == all.end() ? nullptr : found;
}

} // namespace phasecheck::readers
