#include "pieces/binary.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

namespace phasecheck::readers {
namespace {

double from_half(std::uint64_t bits) {
    const auto exponent = static_cast<int>((bits >> 10U) & 0x1FU);
    const auto fraction = static_cast<double>(bits & 0x3FFU);
    double value = std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
    if (exponent == 0x1F) {
        value = fraction == 0 ? std::numeric_limits<double>::infinity()
                              : std::numeric_limits<double>::quiet_NaN();
    }
    return (bits & 0x8000U) != 0 ? -value : value;
}

} // namespace

double ScalarType::rounding() const {
    return kind != Kind::real ? 0 : bytes == 2 ? 0x1p-11 : bytes == 4 ? 0x1p-24 : 0x1p-53;
}

ScalarType named_type(std::string_view dtype) {
    using Kind = ScalarType::Kind;
    const bool big_endian = dtype.starts_with('>');
    std::string name = lower(dtype.substr(big_endian || dtype.starts_with('<') ? 1 : 0));
    name = name == "double" ? "f8" : name == "single" ? "f4" : name;
    for (const std::size_t bytes : {1, 2, 4, 8}) {
        const auto is = [&](const std::string& word) {
            return name == word + std::to_string(8 * bytes) ||
                   name == word[0] + std::to_string(bytes);
        };
        if (bytes > 1 && (is("float") || name == "real*" + std::to_string(bytes))) {
            return {Kind::real, bytes, big_endian};
        }
        if (is("int") || is("uint")) {
            return {is("int") ? Kind::signed_integer : Kind::unsigned_integer, bytes, big_endian};
        }
    }
    throw InputError(
        fmt::format("the dtype '{}' is unknown; give one such as \"float32\", \"float64\" or "
                    "\"int32\", with '>' in front if it is big-endian",
                    excerpt(dtype)));
}

std::uint64_t to_unsigned(std::string_view bytes, bool big_endian) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        value =
            value << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
    }
    return value;
}

double decode_value(const char* bytes, ScalarType type) {
    const std::uint64_t bits = to_unsigned({bytes, type.bytes}, type.big_endian);
    if (type.kind == ScalarType::Kind::real) {
        return type.bytes == sizeof(double) ? std::bit_cast<double>(bits)
               : type.bytes == sizeof(float)
                   ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                   : from_half(bits);
    }
    if (type.kind == ScalarType::Kind::unsigned_integer) {
        return static_cast<double>(bits);
    }
    const std::size_t unused = 64 - 8 * type.bytes;
    return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
}

void append_values(std::string_view bytes, ScalarType type, std::vector<double>& values) {
    const std::size_t count = bytes.size() / type.bytes;
    values.resize(values.size() + count);
    double* added = values.data() + values.size() - count;
    with_decoder(type, [&](const auto& decode) {
        for (std::size_t i = 0; i < count; ++i) {
            added[i] = decode(&bytes[i * type.bytes]);
        }
    });
}

void require_bytes(const InputFile& input, std::uint64_t bytes) {
    if (input.bytes_left() < bytes) {
        reject_at(input.path(),
                  fmt::format("the file is truncated: the data at byte {} needs {} bytes, and {} "
                              "are left",
                              input.position().offset, bytes, input.bytes_left()));
    }
}

void read_values(InputFile& input, std::size_t count, ScalarType type,
                 std::vector<double>& values) {
    constexpr std::size_t at_once = 8192;
    require_bytes(input, count * type.bytes);
    if (values.empty()) {
        values.reserve(count);
    }
    for (std::size_t done = 0; done < count; done += at_once) {
        append_values(input.next_bytes(std::min(at_once, count - done) * type.bytes), type, values);
    }
}

} // namespace phasecheck::readers
