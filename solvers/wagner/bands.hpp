#pragma once

#include <cstddef>
#include <functional>

namespace phasecheck::wagner {

/// One thread's rows of a grid.
struct Band {
    std::ptrdiff_t index = 0;
    std::ptrdiff_t begin = 0;
    std::ptrdiff_t end = 0;
    /// Returns once every band has called it.
    std::function<void()> meet;
};

/// Splits the rows evenly, and works on all bands at once. `work` must not throw.
void for_each_band(std::ptrdiff_t rows, int count, const std::function<void(const Band&)>& work);

} // namespace phasecheck::wagner
