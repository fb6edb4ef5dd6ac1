// NumPy's .npy, versions 1 to 3: an array of reals or integers, in C or Fortran order.

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/bare_array.hpp"
#include "pieces/binary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

namespace phasecheck::readers {
namespace {

constexpr std::string_view magic = "\x93NUMPY";

struct Header {
    ScalarType type;
    Shape shape;
    bool fortran_order = false;
};

/// What follows `'key':` in the header, which is a Python dictionary.
std::string_view value_of(std::string_view text, std::string_view key, const std::string& file) {
    const std::size_t colon = text.find(':', text.find(key));
    if (colon == std::string_view::npos) {
        reject_at(file, fmt::format("the header has no '{}'; the file is damaged", key));
    }
    return trim(text.substr(colon + 1));
}

ScalarType parse_type(std::string_view text, const std::string& file) {
    using Kind = ScalarType::Kind;
    if (text.size() >= 5 && text[4] == text[0] && text[0] != '[') {
        const std::size_t bytes = column_number(text.substr(3, 1));
        const bool known_size = bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8;
        const bool big_endian = text[1] == '>';
        if (known_size && text[2] == 'f' && bytes > 1) {
            return {Kind::real, bytes, big_endian};
        }
        if (known_size && (text[2] == 'i' || text[2] == 'u' || text[2] == 'b')) {
            return {text[2] == 'i' ? Kind::signed_integer : Kind::unsigned_integer, bytes,
                    big_endian};
        }
    }
    reject_at(file, fmt::format("the type {} is not supported; save a plain array of floats",
                                excerpt(text.substr(0, text.find(", 'fortran")))));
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
    if (shape.empty() || shape.size() > limits::nesting || std::ranges::count(shape, 0) > 0) {
        reject_at(file, fmt::format("the shape ({}) is not that of a field", excerpt(trim(list))));
    }
    return shape;
}

Header read_header(InputFile& input) {
    constexpr std::size_t longest_header = 65535;
    const std::string file = input.path();
    require_bytes(input, magic.size() + 6);
    const char version = input.next_bytes(magic.size() + 2)[magic.size()];
    const std::uint64_t length = to_unsigned(input.next_bytes(version == 1 ? 2 : 4), false);
    if (version < 1 || version > 3 || length > longest_header) {
        reject_at(file, "the header is damaged, or of a version after 3");
    }
    require_bytes(input, length);
    const std::string_view text = input.next_bytes(length);
    Header header = {parse_type(value_of(text, "descr", file), file),
                     parse_shape(value_of(text, "shape", file), file),
                     value_of(text, "fortran_order", file).starts_with("True")};
    double bytes = static_cast<double>(header.type.bytes);
    for (const std::size_t count : header.shape) {
        bytes *= static_cast<double>(count);
    }
    const auto needed = static_cast<std::uint64_t>(std::min(bytes, 1e19));
    require_bytes(input, needed);
    if (input.bytes_left() > needed) {
        reject_at(file, fmt::format("more follows the array, at byte {}; save one array in a file",
                                    input.position().offset + needed));
    }
    return header;
}

/// The array in the order of storage, as `outer` runs of `inner` values for each of `times`.
struct Stack {
    std::string file;
    ScalarType type;
    Shape shape;
    std::string letters;
    std::uint64_t start = 0;
    std::size_t outer = 1;
    std::size_t times = 1;
    std::size_t inner = 1;
};

Stack stack_of(InputFile& input, const OutputSpec& spec) {
    if (!spec.shape.empty()) {
        reject_at(input.path(), "this file states its own shape, so remove 'shape'");
    }
    const Header header = read_header(input);
    Stack stack = {input.path(), header.type, header.shape,
                   axis_letters(header.shape, spec.axes, input.path()), input.position().offset};
    if (header.fortran_order) {
        std::ranges::reverse(stack.shape);
        std::ranges::reverse(stack.letters);
    }
    const std::size_t time = stack.letters.find('t');
    for (std::size_t i = 0; i < stack.shape.size(); ++i) {
        const bool before_time = time != std::string::npos && i < time;
        (i == time ? stack.times : before_time ? stack.outer : stack.inner) *= stack.shape[i];
    }
    checked_size({stack.outer, stack.inner}, stack.file);
    require_snapshot_limit(stack.times, stack.file);
    return stack;
}

Pieces load(const Stack& stack, std::size_t time, const OutputSpec& spec) {
    InputFile input(stack.file);
    Array stored;
    stored.precision.stored_with(stack.type.rounding());
    for (std::size_t run = 0; run < stack.outer; ++run) {
        input.seek({stack.start + (run * stack.times + time) * stack.inner * stack.type.bytes});
        read_values(input, stack.inner, stack.type, stored.values);
    }
    Pieces pieces;
    pieces.push_back(bare_piece(stored, stack.shape, stack.letters, spec, stack.file));
    return pieces;
}

std::vector<Frame> open(InputFile& input, const Request& request) {
    const auto stack = std::make_shared<const Stack>(stack_of(input, request.spec));
    std::vector<Frame> frames;
    for (std::size_t time = 0; time < stack->times; ++time) {
        frames.push_back(
            {std::nullopt, [stack, time, &request] { return load(*stack, time, request.spec); }});
    }
    return frames;
}

std::string guess(InputFile& input, OutputSpec& spec) {
    const Shape shape = read_header(input).shape;
    spec.axes = usual_axes(shape);
    spec.spacing = {1};
    return fmt::format(
        "an array of shape ({}) without coordinates; its spacing and axes are guesses",
        fmt::join(shape, ", "));
}

} // namespace

Format npy_format() {
    return {"NumPy", [](std::string_view start) { return start.starts_with(magic); }, open, guess};
}

} // namespace phasecheck::readers
