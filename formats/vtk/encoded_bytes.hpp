// The bytes of VTK XML's arrays: raw or in base64, and perhaps in compressed blocks.

#pragma once

#include "stored/mapped_file.hpp"
#include "stored/stored_box.hpp"
#include "vtk/compression.hpp"

#include <functional>

namespace phasecheck::readers {

/// Throws an InputError that says what is wrong with an array, and where that is.
using ArrayRejecter = std::function<void(std::string_view reason)>;

struct ArrayEncoding {
    bool base64 = false;
    ScalarType header;                      ///< of the sizes in front of the values
    const Compressor* compressor = nullptr; ///< null for none
};

/// The `count` values with whose header `text` begins. It is a part of `file`, or else is copied.
/// Compressed blocks and base64 are decoded when they are read, and may be rejected then.
StoredRun encoded_run(const std::shared_ptr<const MappedFile>& file, std::string_view text,
                      const ArrayEncoding& encoding, ScalarType type, std::size_t count,
                      const ArrayRejecter& reject);

} // namespace phasecheck::readers
