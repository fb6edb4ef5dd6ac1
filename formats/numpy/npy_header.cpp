#include "numpy/npy_header.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// What follows `'key':` in the header, which is a Python dictionary.
std::string_view value_of(std::string_view text, std::string_view key, const std::string& file) {
    const std::size_t colon = text.find(':', text.find(key));
    if (colon == std::string_view::npos) {
        reject_at(file, fmt::format("the header has no '{}'; the file is damaged", key));
    }
    return trim(text.substr(colon + 1));
}

std::optional<ScalarType> parse_type(std::string_view text) {
    using Kind = ScalarType::Kind;
    if (text.size() >= 5 && text[4] == text[0] && text[0] != '[') {
        const std::size_t bytes = column_number(text.substr(3, 1));
        const bool known_size = bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8;
        const bool big_endian = text[1] == '>';
        if (known_size && text[2] == 'f' && bytes > 1) {
            return ScalarType{Kind::real, bytes, big_endian};
        }
        if (known_size && (text[2] == 'i' || text[2] == 'u' || text[2] == 'b')) {
            return ScalarType{text[2] == 'i' ? Kind::signed_integer : Kind::unsigned_integer, bytes,
                              big_endian};
        }
    }
    return std::nullopt;
}

Shape parse_shape(std::string_view text, const std::string& file) {
    std::string list(text.substr(0, text.find(')')));
    std::ranges::replace_if(
        list, [](char c) { return c == '(' || c == ',' || c == 'L'; }, ' ');
    Shape shape;
    std::string_view rest = list;
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
        shape.push_back(column_number(word));
    }
    if (shape.size() > limits::nesting) {
        reject_at(file, fmt::format("the shape ({}) is not that of a field", excerpt(trim(list))));
    }
    return shape;
}

} // namespace

NpyHeader parse_npy_header(std::string_view start, const std::string& file) {
    if (start.size() < npy_magic.size() + 6) {
        reject_at(file, "the file is truncated inside its header");
    }
    const char version = start[npy_magic.size()];
    const std::size_t before = npy_magic.size() + (version == 1 ? 4 : 6);
    const std::size_t end =
        before + to_unsigned(start.substr(npy_magic.size() + 2, version == 1 ? 2 : 4), false);
    if (!start.starts_with(npy_magic) || version < 1 || version > 3 || end > longest_npy_header) {
        reject_at(file, "the header is damaged, or of a version after 3");
    }
    if (end > start.size()) {
        reject_at(file, "the file is truncated inside its header");
    }
    const std::string_view text = start.substr(before, end - before);
    const std::string_view type = value_of(text, "descr", file);
    return {parse_type(type), excerpt(type.substr(0, type.find(", 'fortran"))),
            parse_shape(value_of(text, "shape", file), file),
            value_of(text, "fortran_order", file).starts_with("True"), end};
}

ScalarType npy_type(const NpyHeader& header, const std::string& file) {
    if (!header.type) {
        reject_at(file, fmt::format("the type {} is not supported; save a plain array of floats",
                                    header.type_name));
    }
    return *header.type;
}

void require_npy_values(const NpyHeader& header, const InputFile& input) {
    double bytes = static_cast<double>(npy_type(header, input.path()).bytes);
    for (const std::size_t count : header.shape) {
        bytes *= static_cast<double>(count);
    }
    if (bytes == 0) {
        reject_at(input.path(), fmt::format("the shape ({}) is not that of a field",
                                            fmt::join(header.shape, ", ")));
    }
    const auto needed = static_cast<std::uint64_t>(std::min(bytes, 1e19));
    require_bytes(input, needed);
    if (input.bytes_left() > needed) {
        reject_at(input.path(),
                  fmt::format("more follows the array, at byte {}; save one array in a file",
                              input.position().offset + needed));
    }
}

} // namespace phasecheck::readers
