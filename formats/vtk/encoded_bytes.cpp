#include "vtk/encoded_bytes.hpp"

#include "phasecheck/formats/text.hpp"
#include "stored/vector_loops.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>

namespace phasecheck::readers {
namespace {

constexpr std::string_view ends_early = "ends early; the file is truncated";
constexpr std::string_view no_base64 = "holds a character that is not base64";

constexpr std::uint32_t not_a_digit = 1U << 31U;

/// For each of a group's four places, what a character adds to its three bytes, the first lowest.
constexpr std::array<std::array<std::uint32_t, 256>, 4> base64_bits = [] {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::array<std::uint32_t, 256>, 4> bits = {};
    for (std::size_t place = 0; place < 4; ++place) {
        bits[place].fill(not_a_digit);
        for (std::uint32_t value = 0; value < digits.size(); ++value) {
            const std::uint32_t group = value << (18 - 6 * place);
            bits[place][static_cast<unsigned char>(digits[value])] =
                group >> 16U | (group & 0xFF00U) | (group & 0xFFU) << 16U;
        }
    }
    return bits;
}();

std::uint32_t bits_at(std::size_t place, char c) {
    return base64_bits[place][static_cast<unsigned char>(c)];
}

/// It may change a fourth byte.
void put_group(std::uint32_t group, char* bytes) {
    if constexpr (std::endian::native == std::endian::big) {
        group = __builtin_bswap32(group);
    }
    std::memcpy(bytes, &group, sizeof group);
}

/// Base64 with no blank or padding in it, so that each byte has a known place.
class Base64Bytes final : public StoredBytes {
public:
    Base64Bytes(std::shared_ptr<const MappedFile> file, std::string_view digits,
                ArrayRejecter reject)
        : file_(std::move(file)), start_(digits.data() - file_->bytes().data()),
          digits_(digits.size()), reject_(std::move(reject)) {}

    std::unique_ptr<ByteCursor> cursor() const override { return std::make_unique<Cursor>(*this); }
    void require_intact() const override { file_->require_intact(); }

private:
    class Cursor final : public ByteCursor {
    public:
        explicit Cursor(const Base64Bytes& all) : all_(all), text_(all.file_->cursor()) {}

        const char* at(std::uint64_t offset, std::size_t count) override {
            const std::uint64_t first = offset / 3 * 4;
            const std::size_t length = std::min((offset + count + 2) / 3 * 4, all_.digits_) - first;
            const char* text = text_->at(all_.start_ + first, length);
            bytes_.resize(std::max(bytes_.size(), length / 4 * 3 + 4));
            char* bytes = bytes_.data();
            std::uint32_t seen = 0;
            for (std::size_t i = 0; i < length / 4; ++i, text += 4, bytes += 3) {
                const std::uint32_t group = bits_at(0, text[0]) | bits_at(1, text[1]) |
                                            bits_at(2, text[2]) | bits_at(3, text[3]);
                seen |= group;
                put_group(group, bytes);
            }
            std::uint32_t last = 0;
            for (std::size_t place = 0; place < length % 4; ++place) {
                last |= bits_at(place, text[place]);
            }
            put_group(last, bytes);
            if (((seen | last) & not_a_digit) != 0) {
                all_.reject_(no_base64);
            }
            return &bytes_[offset % 3];
        }

    private:
        const Base64Bytes& all_;
        std::unique_ptr<ByteCursor> text_;
        std::vector<char> bytes_;
    };

    std::shared_ptr<const MappedFile> file_;
    std::uint64_t start_;
    std::uint64_t digits_;
    ArrayRejecter reject_;
};

/// Bytes, and where in them some begin.
using BytesFrom = std::pair<SharedBytes, std::uint64_t>;

/// Raw or base64 bytes in turn. Padding may come anywhere, as writers often encode the header
/// apart.
class ByteSource {
public:
    ByteSource(const std::shared_ptr<const MappedFile>& file, std::string_view text, bool base64,
               const ArrayRejecter& reject)
        : file_(file), rest_(text), base64_(base64), reject_(reject) {}

    std::string take(std::uint64_t count) {
        require(count);
        if (!base64_) {
            std::string bytes(rest_.substr(0, count));
            rest_.remove_prefix(count);
            return bytes;
        }
        std::string bytes = std::move(pending_);
        std::size_t filled = bytes.size();
        bytes.resize(std::max(filled, count + 3));
        while (filled < count) {
            filled += decode_group(&bytes[filled]);
        }
        pending_ = bytes.substr(count, filled - count);
        bytes.resize(count);
        return bytes;
    }

    /// The same as the last call, but the bytes stay in the file if they can.
    BytesFrom leave(std::uint64_t count) {
        constexpr std::size_t worth_leaving = 1024;
        require(count);
        const std::string_view all = file_->bytes();
        const std::less_equal<const char*> precedes;
        if (precedes(all.data(), rest_.data()) && precedes(rest_.data(), all.data() + all.size())) {
            if (!base64_) {
                return {file_, rest_.data() - all.data()};
            }
            // Pending bytes are the end of the group just read.
            const std::size_t skipped = (3 - pending_.size()) % 3;
            const std::string_view text =
                skipped > 0
                    ? std::string_view(rest_.data() - 4, rest_.size() + 4)
                    : rest_.substr(std::min(rest_.find_first_not_of("= \t\r\n"), rest_.size()));
            const std::size_t digits = (4 * (skipped + count) + 2) / 3;
            if (count >= worth_leaving && digits <= text.size() &&
                is_unbroken(text.substr(0, digits))) {
                return {std::make_shared<Base64Bytes>(file_, text.substr(0, digits), reject_),
                        skipped};
            }
        }
        return {held_bytes(take(count)), 0};
    }

private:
    void require(std::uint64_t count) const {
        if (count > rest_.size() + pending_.size()) {
            reject_(ends_early);
        }
    }

    bool is_unbroken(std::string_view text) const {
        constexpr std::size_t at_once = std::size_t{1} << 15U;
        const std::unique_ptr<ByteCursor> cursor = file_->cursor();
        for (std::size_t done = 0; done < text.size(); done += at_once) {
            const std::size_t length = std::min(at_once, text.size() - done);
            const char* const part = cursor->at(&text[done] - file_->bytes().data(), length);
            if (holds_blank_or(std::string_view(part, length), '=')) {
                return false;
            }
        }
        return true;
    }

    /// Writes up to four bytes, and returns how many of them are real.
    std::size_t decode_group(char* bytes) {
        std::uint32_t group = 0;
        std::size_t digits = 0;
        std::size_t used = 0;
        for (; digits < 4 && used < rest_.size(); ++used) {
            const char c = rest_[used];
            if (bits_at(digits, c) != not_a_digit) {
                group |= bits_at(digits++, c);
            } else if (c == '=' && digits > 0) {
                break;
            } else if (c != '=' && !is_blank(c)) {
                reject_(no_base64);
            }
        }
        if (digits < 2) {
            reject_(ends_early);
        }
        rest_.remove_prefix(used);
        put_group(group, bytes);
        return digits - 1;
    }

    const std::shared_ptr<const MappedFile>& file_;
    std::string_view rest_;
    std::string pending_;
    bool base64_;
    const ArrayRejecter& reject_;
};

class CompressedBytes final : public StoredBytes {
public:
    /// Reads the header, and leaves the blocks.
    CompressedBytes(ByteSource& source, const ArrayEncoding& encoding, std::size_t bytes,
                    ArrayRejecter reject)
        : compressor_(*encoding.compressor), bytes_(bytes), reject_(std::move(reject)) {
        const auto next_size = [&] {
            return to_unsigned(source.take(encoding.header.bytes), encoding.header.big_endian);
        };
        const std::uint64_t blocks = next_size();
        block_size_ = next_size();
        const std::uint64_t partial_size = next_size();
        const std::uint64_t last_size = partial_size > 0 ? partial_size : block_size_;
        if (blocks == 0 || block_size_ == 0 || last_size > bytes ||
            blocks - 1 > bytes / block_size_) {
            reject_("has a compression header that does not fit the grid");
        }
        require_length((blocks - 1) * block_size_ + last_size, bytes, reject_);
        for (std::size_t block = 0; block < blocks; ++block) {
            // Any size near this limit is past the end of the file, and the sum cannot overflow.
            constexpr std::uint64_t too_many = std::uint64_t{1} << 48U;
            ends_.push_back(std::min(ends_.back() + std::min(next_size(), too_many), too_many));
        }
        packed_ = source.leave(ends_.back());
        for (std::size_t block = 0; block < blocks; ++block) {
            if (size_of(block) > (ends_[block + 1] - ends_[block]) * compressor_.best_ratio) {
                reject_block(block);
            }
        }
    }

    static void require_length(std::uint64_t stated, std::size_t bytes,
                               const ArrayRejecter& reject) {
        if (stated != bytes) {
            reject(fmt::format("has {} bytes where the grid needs {}", stated, bytes));
        }
    }

    std::unique_ptr<ByteCursor> cursor() const override { return std::make_unique<Cursor>(*this); }
    void require_intact() const override { packed_.first->require_intact(); }

private:
    class Cursor final : public BlockCursor {
    public:
        explicit Cursor(const CompressedBytes& all)
            : all_(all), packed_(all.packed_.first->cursor()) {}

    private:
        Block block_around(std::uint64_t offset) const override {
            const std::size_t index = all_.block_at(offset);
            return {index * all_.block_size_, all_.size_of(index)};
        }

        void decode(const Block& block, char* into) override {
            const std::size_t index = all_.block_at(block.begin);
            const std::size_t size = all_.ends_[index + 1] - all_.ends_[index];
            const char* const packed = packed_->at(all_.packed_.second + all_.ends_[index], size);
            if (!all_.compressor_.unpack({packed, size}, into, block.size)) {
                all_.reject_block(index);
            }
        }

        const CompressedBytes& all_;
        std::unique_ptr<ByteCursor> packed_;
    };

    std::size_t block_at(std::uint64_t offset) const {
        return std::min<std::size_t>(offset / block_size_, ends_.size() - 2);
    }

    std::size_t size_of(std::size_t block) const {
        return block + 2 < ends_.size() ? block_size_ : bytes_ - block * block_size_;
    }

    void reject_block(std::size_t block) const {
        reject_(fmt::format("is damaged in its compressed block {}", block + 1));
    }

    const Compressor& compressor_;
    std::uint64_t bytes_;
    ArrayRejecter reject_;
    std::uint64_t block_size_ = 0;
    std::vector<std::uint64_t> ends_ = {0}; ///< of the packed blocks, after where the first begins
    BytesFrom packed_;
};

} // namespace

StoredRun encoded_run(const std::shared_ptr<const MappedFile>& file, std::string_view text,
                      const ArrayEncoding& encoding, ScalarType type, std::size_t count,
                      const ArrayRejecter& reject) {
    const std::size_t bytes = count * type.bytes;
    ByteSource source(file, text, encoding.base64, reject);
    if (encoding.compressor != nullptr) {
        return {std::make_shared<CompressedBytes>(source, encoding, bytes, reject), type, 0, count};
    }
    CompressedBytes::require_length(
        to_unsigned(source.take(encoding.header.bytes), encoding.header.big_endian), bytes, reject);
    BytesFrom values = source.leave(bytes);
    return {std::move(values.first), type, values.second, count};
}

} // namespace phasecheck::readers
