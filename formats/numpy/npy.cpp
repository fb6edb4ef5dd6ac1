// NumPy's .npy, versions 1 to 3: an array of reals or integers, in C or Fortran order.

#include "numpy/npy_header.hpp"
#include "pieces/bare_array.hpp"
#include "pieces/binary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

namespace phasecheck::readers {
namespace {

NpyHeader read_header(InputFile& input) {
    input.seek({});
    NpyHeader header = parse_npy_header(input.next_bytes(longest_npy_header), input.path());
    input.seek({header.bytes});
    require_npy_values(header, input);
    if (header.shape.empty()) {
        reject_at(input.path(), "the shape () is not that of a field");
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
    const NpyHeader header = read_header(input);
    Stack stack = {input.path(), npy_type(header, input.path()), header.shape,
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
    Array stored = read_runs(input, stack.type, stack.start + time * stack.inner * stack.type.bytes,
                             stack.outer, stack.inner, stack.times * stack.inner);
    Pieces pieces;
    pieces.push_back(bare_piece(std::move(stored), stack.shape, stack.letters, spec, stack.file));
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
    return {"NumPy", [](std::string_view start) { return start.starts_with(npy_magic); }, open,
            guess};
}

} // namespace phasecheck::readers
