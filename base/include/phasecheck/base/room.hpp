#pragma once

#include <cstddef>
#include <vector>

namespace phasecheck {

/// For memory that is not yet in use. If it is large, this asks for large pages, which are much
/// quicker to get, and gives back to the system what the program has freed.
void prepare_memory(void* memory, std::size_t bytes);

/// Resizes a vector whose values are all about to be replaced.
template <class Value> void make_room(std::vector<Value>& values, std::size_t size) {
    if (values.capacity() < size) {
        values = std::vector<Value>();
        values.reserve(size);
        prepare_memory(values.data(), size * sizeof(Value));
    }
    values.resize(size);
}

} // namespace phasecheck
