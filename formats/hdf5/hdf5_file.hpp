#pragma once

#include "pieces/datasets.hpp"

namespace phasecheck::readers {

/// The datasets of plain numbers, by their paths without the first slash, and the attributes that
/// hold one number and that `wants_attribute`, as PATH/NAME. Links to other places are not
/// followed.
std::vector<Dataset> hdf5_datasets(const InputFile& input,
                                   const std::function<bool(std::string_view)>& wants_attribute);

} // namespace phasecheck::readers
