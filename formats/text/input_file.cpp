#include "text/input_file.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "phasecheck/formats/text_file.hpp"
#include "phasecheck/formats/utf8.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

namespace phasecheck::readers {
namespace {

// Reads start small after a seek and then grow, which suits both jumping and streaming.
constexpr std::size_t least_read = 512;
constexpr std::size_t most_read = std::size_t{1} << 16U;

void require_size(const InputFile& input, std::size_t most_bytes) {
    if (input.size() > most_bytes) {
        reject_at(input.path(), fmt::format("the file has {} bytes; the limit is {} MiB",
                                            input.size(), most_bytes / limits::mebibyte));
    }
}

} // namespace

void reject_at(const std::string& place, std::string_view message) {
    throw InputError(fmt::format("{}: {}", place, message));
}

InputFile::InputFile(std::filesystem::path file) : path_(std::move(file)) {
    std::error_code error;
    const auto status = std::filesystem::status(path_, error);
    if (error) {
        reject_at(path_, "cannot read it: " + error.message());
    }
    // Opening a pipe would wait for ever, and a device may have no end.
    if (!is_regular_file(status)) {
        reject_at(path_, is_directory(status) ? "this is a folder, not a file"
                                              : "this is not a regular file");
    }
    open_content();
    // The method is always 8, and the three highest flags are reserved.
    if (buffer_at_least(4) && buffer_.starts_with("\x1F\x8B\x08") &&
        static_cast<unsigned char>(buffer_[3]) < 0x20) {
        unpacked_ = unpack_gzip(path_);
        open_content();
    }
    detect_encoding();
}

InputFile::InputFile(std::filesystem::path name, SharedUnpackedFile content)
    : path_(std::move(name)), unpacked_(std::move(content)) {
    open_content();
}

InputFile InputFile::again() const {
    InputFile other(path_, unpacked_);
    other.unit_bytes_ = unit_bytes_;
    other.big_endian_ = big_endian_;
    return other;
}

void InputFile::open_content() {
    buffer_.clear();
    stream_ = std::ifstream();
    stream_.rdbuf()->pubsetbuf(nullptr, 0);
    stream_.open(content_path(), std::ios::binary);
    if (!stream_) {
        reject_at(path_, "cannot read it: " + std::generic_category().message(errno));
    }
    std::error_code error;
    size_ = std::filesystem::file_size(content_path(), error);
    if (error) {
        reject_at(path_, "cannot read it: " + error.message());
    }
}

void InputFile::detect_encoding() {
    using namespace std::string_view_literals;
    struct Mark {
        std::string_view bytes;
        std::size_t unit_bytes;
        bool big_endian;
    };
    constexpr std::array<Mark, 5> marks = {{{"\xEF\xBB\xBF"sv, 1, false},
                                            {"\xFF\xFE\0\0"sv, 4, false},
                                            {"\0\0\xFE\xFF"sv, 4, true},
                                            {"\xFF\xFE"sv, 2, false},
                                            {"\xFE\xFF"sv, 2, true}}};
    constexpr std::size_t sample = 64;
    buffer_at_least(sample);
    for (const Mark& mark : marks) {
        while (std::string_view(buffer_).substr(used_).starts_with(mark.bytes)) {
            unit_bytes_ = mark.unit_bytes;
            big_endian_ = mark.big_endian;
            used_ += mark.bytes.size();
        }
        if (used_ > 0) {
            return;
        }
    }
    // UTF-16 without a mark: in mostly Latin text, every other byte is zero.
    const std::size_t length = std::min(sample, buffer_.size());
    std::array<std::size_t, 2> zeros = {};
    for (std::size_t i = 0; i < length; ++i) {
        zeros.at(i % 2) += buffer_[i] == '\0' ? 1 : 0;
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (4 * more > length && 8 * fewer < more) {
        unit_bytes_ = 2;
        big_endian_ = zeros[0] > zeros[1];
    }
}

bool InputFile::buffer_at_least(std::size_t count) {
    const std::size_t held = buffer_.size() - used_;
    const std::uint64_t end = buffer_offset_ + buffer_.size();
    if (held >= count || end >= size_) {
        return held >= count;
    }
    buffer_.erase(0, used_);
    buffer_offset_ += used_;
    used_ = 0;
    read_ahead_ = std::clamp(2 * read_ahead_, least_read, most_read);
    const auto wanted = std::min<std::uint64_t>(std::max(count - held, read_ahead_), size_ - end);
    buffer_.resize(held + wanted);
    stream_.seekg(static_cast<std::streamoff>(end));
    if (!stream_.read(&buffer_[held], static_cast<std::streamsize>(wanted))) {
        reject_at(path_, fmt::format("cannot read past byte {}; is it being rewritten?", end));
    }
    return buffer_.size() >= count;
}

char32_t InputFile::unit_at(std::size_t offset) const {
    char32_t unit = 0;
    for (std::size_t i = 0; i < unit_bytes_; ++i) {
        const std::size_t byte = big_endian_ ? i : unit_bytes_ - 1 - i;
        unit = unit << 8U | static_cast<unsigned char>(buffer_[used_ + offset + byte]);
    }
    return unit;
}

std::size_t InputFile::find_line_end(std::size_t from) const {
    const std::string_view held = std::string_view(buffer_).substr(used_);
    if (unit_bytes_ == 1) {
        // In parts, since a file may have just one kind of ending.
        constexpr std::size_t at_once = 256;
        for (std::size_t length = at_once; length == at_once; from += length) {
            std::string_view part = held.substr(from, at_once);
            part = part.substr(0, part.find('\n'));
            length = std::min(part.find('\r'), part.size());
        }
        return from;
    }
    while (from + unit_bytes_ <= held.size() && unit_at(from) != '\n' && unit_at(from) != '\r') {
        from += unit_bytes_;
    }
    return from;
}

void InputFile::decode(std::size_t count, std::string& text) const {
    if (unit_bytes_ == 1) {
        text.assign(buffer_, used_, count);
        return;
    }
    constexpr char32_t replacement = 0xFFFD;
    text.clear();
    for (std::size_t i = 0; i + unit_bytes_ <= count; i += unit_bytes_) {
        char32_t code = unit_at(i);
        if (unit_bytes_ == 2 && code >> 10U == 0x36 && i + 4 <= count &&
            unit_at(i + 2) >> 10U == 0x37) {
            i += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit_at(i) & 0x3FFU));
        }
        append_utf8(text, code > 0x10FFFF || code >> 11U == 0x1B ? replacement : code);
    }
}

std::optional<std::string_view> InputFile::next_line() {
    if (!buffer_at_least(1)) {
        return std::nullopt;
    }
    ++lines_;
    std::size_t length = find_line_end(0);
    if (unit_bytes_ == 1 && used_ + length + 1 < buffer_.size() && length <= limits::line_bytes) {
        const char* const line = &buffer_[used_];
        if (const std::size_t last = length + (line[length] == '\r' ? 1 : 0); line[last] == '\n') {
            used_ += last + 1;
            ended_ = true;
            return std::string_view(line, length);
        }
    }
    while (used_ + length + unit_bytes_ > buffer_.size() && buffer_at_least(length + unit_bytes_)) {
        length = find_line_end(length);
        if (length > limits::line_bytes) {
            reject(fmt::format("the line is longer than the limit of {} MiB",
                               limits::line_bytes / limits::mebibyte));
        }
    }
    const auto unit_is = [&](std::size_t offset, char32_t unit) {
        return buffer_at_least(offset + unit_bytes_) && unit_at(offset) == unit;
    };
    // CR CR LF is what CRLF becomes when Windows translates it a second time.
    std::size_t end = length;
    if (unit_is(end, '\r')) {
        const bool twice = unit_is(end + unit_bytes_, '\r') && unit_is(end + 2 * unit_bytes_, '\n');
        end += twice ? 2 * unit_bytes_ : unit_bytes_;
    }
    end += unit_is(end, '\n') ? unit_bytes_ : 0;
    ended_ = end > length;
    if (!ended_ && bytes_left() != length) {
        reject("the file ends in the middle of a character; it is truncated");
    }
    std::string_view line = std::string_view(buffer_).substr(used_, length);
    if (unit_bytes_ > 1) {
        decode(length, decoded_);
        line = decoded_;
    }
    used_ += end;
    if (!ended_ && line.ends_with('\x1A')) { // the end-of-file mark of DOS
        line.remove_suffix(1);
    }
    return line;
}

std::string_view InputFile::next_bytes(std::size_t count) {
    buffer_at_least(count);
    const std::string_view bytes = std::string_view(buffer_).substr(used_, count);
    used_ += bytes.size();
    return bytes;
}

std::string InputFile::peek(std::size_t count) {
    buffer_at_least(count);
    std::string text;
    decode(std::min(count, buffer_.size() - used_), text);
    return text;
}

std::string InputFile::rest(std::size_t most_bytes) {
    require_size(*this, most_bytes);
    buffer_at_least(bytes_left());
    std::string text;
    if (unit_bytes_ == 1) {
        text = std::move(buffer_.erase(0, used_));
    } else {
        decode(bytes_left(), text);
    }
    buffer_ = std::string();
    buffer_offset_ = size_;
    used_ = 0;
    return text;
}

void InputFile::seek(Position position) {
    lines_ = position.lines_before;
    const std::uint64_t offset = std::min(position.offset, size_);
    if (offset >= buffer_offset_ && offset <= buffer_offset_ + buffer_.size()) {
        used_ = offset - buffer_offset_;
        return;
    }
    buffer_.clear();
    buffer_offset_ = offset;
    used_ = 0;
    read_ahead_ = 0;
}

std::string InputFile::place() const {
    return fmt::format("{}:{}", path_.string(), std::max<std::uint64_t>(lines_, 1));
}

void InputFile::reject(std::string_view message) const {
    reject_at(place(), message);
}

} // namespace phasecheck::readers

std::string phasecheck::read_text_file(const std::filesystem::path& file, std::size_t most_bytes) {
    readers::InputFile input(file);
    readers::require_size(input, most_bytes);
    std::string text;
    while (const auto line = input.next_line()) {
        text.append(*line).push_back('\n');
    }
    return text;
}
