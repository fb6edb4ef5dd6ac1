#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace phasecheck::readers {

/// One thread's way into some stored bytes, which must outlive it.
class ByteCursor {
public:
    virtual ~ByteCursor() = default;

    /// Valid until the next call. The range must exist. Throws an InputError if it is damaged.
    virtual const char* at(std::uint64_t offset, std::size_t count) = 0;
};

/// Bytes that stay where they are, in a file and perhaps compressed, until they are needed.
class StoredBytes {
public:
    virtual ~StoredBytes() = default;

    virtual std::unique_ptr<ByteCursor> cursor() const = 0;

    /// For one who comes back to bytes that it has just passed.
    virtual std::unique_ptr<ByteCursor> patient_cursor() const { return cursor(); }

    /// All of them, if they need no decoding; otherwise null.
    virtual const char* at_hand() const { return nullptr; }

    /// Whether they are in the program's own memory, and in no file.
    virtual bool is_held() const { return false; }

    /// Whether a cursor waits for a lock, which the reader that found these bytes may still hold.
    virtual bool takes_a_lock() const { return false; }

    /// Throws an InputError if their file has shrunk. What was read since then is zeros.
    virtual void require_intact() const {}
};

using SharedBytes = std::shared_ptr<const StoredBytes>;

std::unique_ptr<ByteCursor> cursor_in(const char* bytes);

/// Bytes that are in memory already.
SharedBytes held_bytes(std::string bytes);
SharedBytes held_bytes(std::vector<double> values);

/// For bytes that are decoded a block at a time. It holds the blocks of the last range.
class BlockCursor : public ByteCursor {
public:
    const char* at(std::uint64_t offset, std::size_t count) final;

protected:
    struct Block {
        std::uint64_t begin = 0;
        std::size_t size = 0;
    };

    virtual Block block_around(std::uint64_t offset) const = 0;
    virtual void decode(const Block& block, char* into) = 0;

private:
    std::vector<char> buffer_;
    std::uint64_t begin_ = 0;
    std::uint64_t end_ = 0;
};

} // namespace phasecheck::readers
