#pragma once

#include "stored/box_reader.hpp"

namespace phasecheck::readers {

/// Reads all points of each field whose vector is not null, on the threads of the WorkScope.
void read_whole(std::span<const StoredField> fields, std::span<std::vector<double>* const> into);

/// Of all components, on the threads of the WorkScope.
Extremes extremes_of(const StoredBoxes& boxes, std::size_t components);

/// All components, with those fastest.
std::vector<double> values_of(const StoredBoxes& boxes, std::size_t components = 1);

} // namespace phasecheck::readers
