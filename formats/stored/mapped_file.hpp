#pragma once

#include "stored/stored_bytes.hpp"
#include "text/input_file.hpp"

#include <string_view>

namespace phasecheck::readers {

/// All bytes of a file, without a copy. If the file shrinks, what it has lost reads as zeros, so
/// nothing that was read may be trusted until `require_intact` has returned.
class MappedFile final : public StoredBytes {
public:
    /// Fewer are quicker to copy than to map.
    static constexpr std::size_t least_bytes = std::size_t{1} << 16U;

    /// The bytes that `input` has, from the first on.
    explicit MappedFile(const InputFile& input);

    /// For text that had to be converted.
    MappedFile(std::string name, std::string content);

    MappedFile(const MappedFile&) = delete;
    MappedFile& operator=(const MappedFile&) = delete;
    ~MappedFile() override;

    const std::string& name() const { return name_; }
    std::string_view bytes() const { return bytes_; }

    /// These bytes stop counting as the program's memory. They can still be read.
    void release(std::uint64_t begin, std::uint64_t end) const;

    /// A cursor releases what it has passed.
    std::unique_ptr<ByteCursor> cursor() const override;
    std::unique_ptr<ByteCursor> patient_cursor() const override;
    const char* at_hand() const override { return bytes_.data(); }
    void require_intact() const override;

    struct Mapping;

private:
    std::string name_;
    std::filesystem::path path_;
    std::string copy_; ///< of a small file, or of one that cannot be mapped
    std::string_view bytes_;
    Mapping* mapping_ = nullptr;
    std::pair<std::uint64_t, std::uint64_t> identity_; ///< the device and the inode
};

} // namespace phasecheck::readers
