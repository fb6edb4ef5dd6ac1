#pragma once

#include <cstddef>
#include <vector>

namespace phasecheck {

/// Asks for large pages for memory that is not yet in use. They are much quicker to get.
void prefer_large_pages(void* memory, std::size_t bytes);

/// Resizes a vector whose values are all about to be replaced.
template <class Value> void make_room(std::vector<Value>& values, std::size_t size) {
    if (values.capacity() < size) {
        values = std::vector<Value>();
        values.reserve(size);
        prefer_large_pages(values.data(), size * sizeof(Value));
    }
    values.resize(size);
}

} // namespace phasecheck
