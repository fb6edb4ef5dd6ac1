#pragma once

#include "text/input_file.hpp"

#include <bit>
#include <cstdint>
#include <cstring>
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

    bool operator==(const ScalarType&) const = default;
};

/// The type of a `dtype`: "float32", "f4" or "real*4", after '<' or '>' for the byte order.
/// Throws an InputError for any other name.
ScalarType named_type(std::string_view dtype);

std::uint64_t to_unsigned(std::string_view bytes, bool big_endian);

double decode_value(const char* bytes, ScalarType type);

/// Calls `use(decode)`, where `decode(bytes)` is a `decode_value` that is quick for the usual
/// types.
template <class Use> void with_decoder(ScalarType type, const Use& use) {
    using Kind = ScalarType::Kind;
    const auto bits = [](const char* bytes, auto value) {
        std::memcpy(&value, bytes, sizeof value);
        return value;
    };
    const bool native = type.big_endian == (std::endian::native == std::endian::big);
    if (type.kind == Kind::real && type.bytes == sizeof(float)) {
        native ? use([=](const char* at) -> double { return bits(at, float()); })
               : use([=](const char* at) -> double {
                     return std::bit_cast<float>(__builtin_bswap32(bits(at, std::uint32_t())));
                 });
    } else if (type.kind == Kind::real && type.bytes == sizeof(double)) {
        native ? use([=](const char* at) { return bits(at, double()); }) : use([=](const char* at) {
            return std::bit_cast<double>(__builtin_bswap64(bits(at, std::uint64_t())));
        });
    } else if (native && type.kind == Kind::signed_integer && type.bytes == sizeof(std::int32_t)) {
        use([=](const char* at) -> double { return bits(at, std::int32_t()); });
    } else if (native && type.kind == Kind::signed_integer && type.bytes == sizeof(std::int64_t)) {
        use([=](const char* at) { return static_cast<double>(bits(at, std::int64_t())); });
    } else {
        use([=](const char* at) { return decode_value(at, type); });
    }
}

void append_values(std::string_view bytes, ScalarType type, std::vector<double>& values);

/// Throws an InputError unless so many bytes are left.
void require_bytes(const InputFile& input, std::uint64_t bytes);

/// Appends the next `count` values of the file.
void read_values(InputFile& input, std::size_t count, ScalarType type, std::vector<double>& values);

} // namespace phasecheck::readers
