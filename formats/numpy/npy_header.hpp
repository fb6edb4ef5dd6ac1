#pragma once

#include "pieces/bare_array.hpp"
#include "pieces/binary.hpp"

namespace phasecheck::readers {

constexpr std::string_view npy_magic = "\x93NUMPY";
constexpr std::size_t longest_npy_header = 65535 + 12;

struct NpyHeader {
    std::optional<ScalarType> type; ///< nothing unless it is a plain number
    std::string type_name;
    Shape shape; ///< empty for a single value
    bool fortran_order = false;
    std::size_t bytes = 0; ///< of the header itself
};

/// From the first bytes of the file. Throws an InputError if it is damaged.
NpyHeader parse_npy_header(std::string_view start, const std::string& file);

/// Throws an InputError if it is not supported.
ScalarType npy_type(const NpyHeader& header, const std::string& file);

/// Throws an InputError unless just the values that the header announces are left.
void require_npy_values(const NpyHeader& header, const InputFile& input);

} // namespace phasecheck::readers
