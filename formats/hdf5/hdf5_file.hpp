#pragma once

#include "pieces/datasets.hpp"

namespace phasecheck::readers {

/// The signature may follow a block of the user's own.
bool starts_like_hdf5(std::string_view start);

/// The datasets of plain numbers, by their paths without the first slash, and the attributes that
/// hold one number and that `wants_attribute`, as PATH/NAME. Links to other files are followed,
/// and soft links to datasets.
std::vector<Dataset> hdf5_datasets(const InputFile& input, const FileVisitor& on_open,
                                   const std::function<bool(std::string_view)>& wants_attribute);

} // namespace phasecheck::readers
