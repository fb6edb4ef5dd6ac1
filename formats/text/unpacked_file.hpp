#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>

namespace phasecheck::readers {

/// Compressed content, unpacked into a temporary file that has no name and goes with this object.
/// Readers can then seek in it, and it takes no memory.
class UnpackedFile {
public:
    /// Fills the start of the buffer and says how much; 0 at the end. It may throw.
    using Source = std::function<std::size_t(std::span<char>)>;

    /// Throws an InputError at `place` if the content is past the limit, or there is no room.
    UnpackedFile(const Source& source, const std::string& place);

    std::filesystem::path path() const;

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

using SharedUnpackedFile = std::shared_ptr<const UnpackedFile>;

/// A file is opened again for each of its snapshots, so the last few are kept. `key` must tell the
/// content from any other.
SharedUnpackedFile unpacked_once(const std::string& key,
                                 const std::function<SharedUnpackedFile()>& unpack);

SharedUnpackedFile unpack_gzip(const std::filesystem::path& file);

} // namespace phasecheck::readers
