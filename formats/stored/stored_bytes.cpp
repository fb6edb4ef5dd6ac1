#include "stored/stored_bytes.hpp"

#include <cstring>

namespace phasecheck::readers {
namespace {

class MemoryCursor final : public ByteCursor {
public:
    explicit MemoryCursor(const char* bytes) : bytes_(bytes) {}

    const char* at(std::uint64_t offset, std::size_t /*count*/) override { return bytes_ + offset; }

private:
    const char* bytes_;
};

template <class Container> class HeldBytes final : public StoredBytes {
public:
    explicit HeldBytes(Container held) : held_(std::move(held)) {}

    std::unique_ptr<ByteCursor> cursor() const override { return cursor_in(at_hand()); }
    const char* at_hand() const override { return reinterpret_cast<const char*>(held_.data()); }
    bool is_held() const override { return true; }

private:
    Container held_;
};

} // namespace

std::unique_ptr<ByteCursor> cursor_in(const char* bytes) {
    return std::make_unique<MemoryCursor>(bytes);
}

SharedBytes held_bytes(std::string bytes) {
    return std::make_shared<HeldBytes<std::string>>(std::move(bytes));
}

SharedBytes held_bytes(std::vector<double> values) {
    return std::make_shared<HeldBytes<std::vector<double>>>(std::move(values));
}

const char* BlockCursor::at(std::uint64_t offset, std::size_t count) {
    if (offset < begin_ || offset >= end_) {
        begin_ = end_ = block_around(offset).begin;
    } else if (offset + count > end_) {
        std::memmove(buffer_.data(), &buffer_[offset - begin_], end_ - offset);
        begin_ = offset;
    }
    while (end_ < offset + count) {
        const Block block = block_around(end_);
        const std::size_t needed = end_ - begin_ + block.size;
        if (buffer_.size() < needed) {
            buffer_.reserve(needed + count);
            buffer_.resize(needed + count);
        }
        decode(block, &buffer_[end_ - begin_]);
        end_ += block.size;
    }
    return buffer_.data() + (offset - begin_);
}

} // namespace phasecheck::readers
