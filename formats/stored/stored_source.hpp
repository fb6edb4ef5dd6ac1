#pragma once

#include "stored/box_reader.hpp"

namespace phasecheck::readers {

/// The source of a snapshot that has these fields, by their numbers.
std::shared_ptr<const SnapshotSource> source_of(const Snapshot& snapshot,
                                                std::vector<StoredField> fields);

} // namespace phasecheck::readers
