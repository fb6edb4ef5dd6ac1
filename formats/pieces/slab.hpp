#pragma once

#include "pieces/bare_array.hpp"

namespace phasecheck::readers {

/// The product of `shape`, which may be 0. Where it overflows, a number past every limit.
std::size_t element_count(const Shape& shape);

/// A regular part of an array: along each index, `count` places that are `stride` apart.
struct Slab {
    Shape start;
    Shape stride;
    Shape count;

    /// All of an array.
    explicit Slab(const Shape& shape)
        : start(shape.size()), stride(shape.size(), 1), count(shape) {}

    /// The same, but only so many places along one index.
    static Slab rows(const Shape& shape, std::size_t index, std::size_t first, std::size_t length);

    std::size_t size() const { return element_count(count); }

    /// Throws an InputError unless it lies within an array of this shape.
    void require_inside(const Shape& shape, const std::string& place) const;

    /// Where its values begin in such an array, if they all follow one another.
    std::optional<std::size_t> first_of_only_run(const Shape& shape) const;

    /// Calls `visit(first, length)` for each run of neighbours in such an array, whose last index
    /// is fastest.
    void for_each_run(const Shape& shape,
                      const std::function<void(std::size_t, std::size_t)>& visit) const;
};

} // namespace phasecheck::readers
