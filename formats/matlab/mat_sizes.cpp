#include "matlab/mat_sizes.hpp"

#include "phasecheck/formats/limits.hpp"
#include "pieces/binary.hpp"
#include "pieces/slab.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// The content of a data element, and where the next begins.
struct MatContent {
    std::uint64_t type = 0;
    std::uint64_t start = 0;
    std::uint64_t end = 0;
    std::uint64_t next = 0;
};

struct MatSizes {
    InputFile& input;
    bool big_endian = false;

    std::uint64_t word(std::uint64_t offset) const {
        input.seek({std::min(offset, input.size())});
        require_bytes(input, 4);
        return to_unsigned(input.next_bytes(4), big_endian);
    }

    /// Up to four bytes of content may share a word with their type and length.
    MatContent content(std::uint64_t offset) const {
        const std::uint64_t first = word(offset);
        if (first >> 16U != 0) {
            return {first & 0xFFFFU, offset + 4, offset + 4 + (first >> 16U), offset + 8};
        }
        const std::uint64_t bytes = word(offset + 4);
        return {first, offset + 8, offset + 8 + bytes, offset + 8 + (bytes + 7) / 8 * 8};
    }

    void require(bool possible) const {
        if (!possible) {
            reject_at(input.path(),
                      "the MAT-file is damaged: a variable states an impossible size");
        }
    }

    /// An array is its class, its dimensions, its name, and then its values or its members.
    void check(const MatContent& array, std::size_t nesting) const {
        constexpr std::uint64_t array_type = 14;
        constexpr std::uint64_t cell_class = 1;
        constexpr std::uint64_t structure_class = 2;
        constexpr std::uint64_t function_class = 16;
        constexpr std::uint64_t longest_name = 4096;
        const std::uint64_t end = std::min(array.end, input.size());
        if (array.type != array_type || array.start + 32 > end) {
            return;
        }
        const std::uint64_t kind = word(array.start + 8) & 0xFFU;
        if (kind != cell_class && kind != structure_class && kind != function_class) {
            return;
        }
        if (nesting > limits::nesting) {
            reject_at(input.path(), fmt::format("variables are nested more deeply than the limit "
                                                "of {}",
                                                limits::nesting));
        }
        const MatContent dimensions = content(array.start + 16);
        require(dimensions.end <= end && dimensions.end - dimensions.start <= 4 * limits::nesting);
        Shape shape;
        for (std::uint64_t at = dimensions.start; at < dimensions.end; at += 4) {
            shape.push_back(word(at));
        }
        std::uint64_t next = content(dimensions.next).next;
        if (kind == structure_class) {
            const MatContent length = content(next);
            const MatContent names = content(length.next);
            const std::uint64_t each = word(length.start);
            require(each <= longest_name && names.end <= end);
            shape.push_back((names.end - names.start) / std::max<std::uint64_t>(each, 1));
            next = names.next;
        }
        require(element_count(shape) <= (end - array.start) / 8);
        while (next + 8 <= end) {
            const MatContent member = content(next);
            check(member, nesting + 1);
            next = member.next;
        }
    }
};

} // namespace

void require_possible_sizes(InputFile& input) {
    input.seek({126});
    const MatSizes sizes = {input, input.next_bytes(2) == "MI"};
    for (std::uint64_t next = 128; next + 8 <= input.size();) {
        const MatContent variable = sizes.content(next);
        sizes.check(variable, 0);
        next = variable.end;
    }
}

} // namespace phasecheck::readers
