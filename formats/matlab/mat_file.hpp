#pragma once

#include "pieces/datasets.hpp"

namespace phasecheck::readers {

/// The real, full arrays of a MAT-file of version 5 or 7. A field of a structure is NAME/FIELD.
std::vector<Dataset> mat_datasets(const std::filesystem::path& file);

} // namespace phasecheck::readers
