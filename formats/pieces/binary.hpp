#pragma once

#include "text/input_file.hpp"

#include <cstdint>
#include <string_view>
#include <vector>

namespace phasecheck::readers {

/// How one number is stored.
struct ScalarType {
    enum class Kind { real, signed_integer, unsigned_integer };
    Kind kind = Kind::real;
    std::size_t bytes = 8; ///< 1, 2, 4 or 8; at least 2 for a real
    bool big_endian = false;

    /// The most that storing a value can change it, relative to the value.
    double rounding() const;
};

/// The type of a `dtype`: "float32", "f4" or "real*4", after '<' or '>' for the byte order.
/// Throws an InputError for any other name.
ScalarType named_type(std::string_view dtype);

std::uint64_t to_unsigned(std::string_view bytes, bool big_endian);

void append_values(std::string_view bytes, ScalarType type, std::vector<double>& values);

/// Throws an InputError unless so many bytes are left.
void require_bytes(const InputFile& input, std::uint64_t bytes);

/// Appends the next `count` values of the file.
void read_values(InputFile& input, std::size_t count, ScalarType type, std::vector<double>& values);

} // namespace phasecheck::readers
