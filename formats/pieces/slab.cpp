#include "pieces/slab.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {

std::size_t element_count(const Shape& shape) {
    constexpr std::size_t too_many = std::size_t{1} << 56U;
    std::size_t size = 1;
    for (const std::size_t count : shape) {
        size = size > 0 && count > too_many / size ? too_many : size * count;
    }
    return size;
}

Slab Slab::rows(const Shape& shape, std::size_t index, std::size_t first, std::size_t length) {
    Slab slab(shape);
    slab.start.at(index) = first;
    slab.count.at(index) = length;
    return slab;
}

void Slab::require_inside(const Shape& shape, const std::string& place) const {
    bool inside = shape.size() == count.size();
    for (std::size_t i = 0; inside && i < shape.size(); ++i) {
        inside = count[i] == 0 || (start[i] < shape[i] && stride[i] > 0 &&
                                   count[i] - 1 <= (shape[i] - 1 - start[i]) / stride[i]);
    }
    if (!inside) {
        reject_at(place,
                  fmt::format("its shape is ({}), which does not hold the ({}) values from ({}) "
                              "that are asked of it; it is truncated, or from another run",
                              fmt::join(shape, ", "), fmt::join(count, ", "),
                              fmt::join(start, ", ")));
    }
}

std::optional<std::size_t> Slab::first_of_only_run(const Shape& shape) const {
    std::size_t first = 0;
    std::size_t last = 0;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        first = first * shape[i] + start[i];
        last = last * shape[i] + start[i] + (count[i] - 1) * stride[i];
    }
    return size() > 0 && last - first + 1 == size() ? std::optional(first) : std::nullopt;
}

void Slab::for_each_run(const Shape& shape,
                        const std::function<void(std::size_t, std::size_t)>& visit) const {
    const std::size_t all = size();
    std::size_t length = 1;
    for (std::size_t i = shape.size(); i-- > 0 && stride[i] == 1;) {
        length *= count[i];
        if (count[i] != shape[i]) {
            break;
        }
    }
    for (std::size_t done = 0; done < all; done += length) {
        std::size_t first = 0;
        std::size_t rest = done;
        std::size_t step = 1;
        for (std::size_t i = shape.size(); i-- > 0;) {
            first += (start[i] + rest % count[i] * stride[i]) * step;
            rest /= count[i];
            step *= shape[i];
        }
        visit(first, length);
    }
}

} // namespace phasecheck::readers
