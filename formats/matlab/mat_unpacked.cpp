#include "matlab/mat_unpacked.hpp"

#include "phasecheck/formats/limits.hpp"
#include "pieces/binary.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <utility>

namespace phasecheck::readers {
namespace {

constexpr std::uint64_t mat_header_bytes = 128;
constexpr std::uint64_t mat_tag_bytes = 8;

/// Bytes of the file that are copied, or unpacked, in turn.
struct MatElement {
    std::uint64_t start = 0;
    std::uint64_t bytes = 0;
    bool compressed = false;
};

/// Each variable has a tag with its type and its length.
std::vector<MatElement> mat_elements(InputFile& input) {
    constexpr std::uint64_t compressed_type = 15;
    input.seek({0});
    require_bytes(input, mat_header_bytes);
    const bool big_endian = input.next_bytes(mat_header_bytes).ends_with("MI");
    std::vector<MatElement> elements = {{0, mat_header_bytes}};
    while (input.bytes_left() > 0) {
        if (elements.size() > limits::arrays) {
            reject_at(input.path(),
                      fmt::format("more arrays than the limit of {}", limits::arrays));
        }
        require_bytes(input, mat_tag_bytes);
        const bool compressed = to_unsigned(input.next_bytes(4), big_endian) == compressed_type;
        const std::uint64_t bytes = to_unsigned(input.next_bytes(4), big_endian);
        require_bytes(input, bytes);
        const std::uint64_t start = input.position().offset;
        elements.push_back(compressed ? MatElement{start, bytes, true}
                                      : MatElement{start - mat_tag_bytes, bytes + mat_tag_bytes});
        input.seek({start + bytes});
    }
    return elements;
}

class MatUnpacker {
public:
    MatUnpacker(InputFile& input, const std::vector<MatElement>& elements)
        : input_(input), next_(elements.begin()), end_(elements.end()) {
        require(inflateInit(&stream_) == Z_OK);
    }
    MatUnpacker(const MatUnpacker&) = delete;
    MatUnpacker& operator=(const MatUnpacker&) = delete;
    ~MatUnpacker() { inflateEnd(&stream_); }

    std::size_t read(std::span<char> buffer) {
        std::size_t count = 0;
        while (count == 0 && (inflating_ || left_ > 0 || !padding_.empty() || begin_element())) {
            count = inflating_ ? unpack(buffer)
                    : padding_.empty()
                        ? take(buffer.size()).copy(buffer.data(), buffer.size())
                        : std::exchange(padding_, {}).copy(buffer.data(), buffer.size());
        }
        return count;
    }

private:
    void require(bool done) const {
        if (!done) {
            reject_at(input_.path(), "a compressed variable is damaged");
        }
    }

    bool begin_element() {
        if (next_ == end_) {
            return false;
        }
        input_.seek({next_->start});
        left_ = next_->bytes;
        inflating_ = next_->compressed;
        stream_.avail_in = 0;
        require(inflateReset(&stream_) == Z_OK);
        ++next_;
        return true;
    }

    std::string_view take(std::size_t most) {
        const std::uint64_t count = std::min<std::uint64_t>(left_, most);
        left_ -= count;
        return input_.next_bytes(count);
    }

    std::size_t unpack(std::span<char> buffer) {
        if (stream_.avail_in == 0) {
            packed_ = take(buffer.size());
            stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
            stream_.avail_in = static_cast<uInt>(packed_.size());
        }
        stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
        stream_.avail_out = static_cast<uInt>(buffer.size());
        const int status = inflate(&stream_, Z_NO_FLUSH);
        require(status == Z_OK || status == Z_STREAM_END);
        const std::size_t count = buffer.size() - stream_.avail_out;
        tag_.append(buffer.data(), std::min(count, mat_tag_bytes - tag_.size()));
        if (status == Z_STREAM_END) {
            end_variable();
        }
        return count;
    }

    /// Octave states a few bytes too many for some short texts.
    void end_variable() {
        constexpr std::uint64_t most_padding = 256;
        require(tag_.size() == mat_tag_bytes);
        const bool big_endian = tag_[0] == 0;
        const std::uint64_t stated = mat_tag_bytes + to_unsigned(tag_.substr(4), big_endian);
        require(stated >= stream_.total_out && stated - stream_.total_out <= most_padding);
        padding_.assign(stated - stream_.total_out, '\0');
        tag_.clear();
        inflating_ = false;
        left_ = 0;
    }

    InputFile& input_;
    std::vector<MatElement>::const_iterator next_;
    std::vector<MatElement>::const_iterator end_;
    z_stream stream_ = {};
    std::string packed_;
    std::string tag_; ///< of the variable that is being unpacked
    std::string padding_;
    std::uint64_t left_ = 0;
    bool inflating_ = false;
};

} // namespace

InputFile uncompressed_mat(const std::filesystem::path& file) {
    InputFile input(file);
    const std::vector<MatElement> elements = mat_elements(input);
    if (std::ranges::none_of(elements, &MatElement::compressed)) {
        return input;
    }
    std::string key = file;
    for (const MatElement& element : elements) { // each ends in its checksum
        input.seek({element.start + element.bytes - 4});
        key += input.next_bytes(4);
    }
    return {file, unpacked_once(key, [&] {
                MatUnpacker unpacker(input, elements);
                return std::make_shared<const UnpackedFile>(
                    [&](std::span<char> buffer) { return unpacker.read(buffer); }, file);
            })};
}

} // namespace phasecheck::readers
