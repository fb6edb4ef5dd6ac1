#pragma once

#include "text/unpacked_file.hpp"

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

namespace phasecheck::readers {

/// The start of a line, to come back to.
struct Position {
    std::uint64_t offset = 0;
    std::uint64_t lines_before = 0;
};

/// Throws the InputError "PLACE: message". A place is a file, with a line or an array if known.
[[noreturn]] void reject_at(const std::string& place, std::string_view message);

/// A user's file, read as a stream. This is the one place that knows how text is saved: UTF-8,
/// UTF-16 or UTF-32 of either byte order, with or without a mark, and with LF, CRLF or CR.
/// A file under gzip reads as its content.
class InputFile {
public:
    explicit InputFile(std::filesystem::path file);

    /// A part of an archive, which messages call `name`.
    InputFile(std::filesystem::path name, SharedUnpackedFile content);

    /// The same content, for another thread. It has to `seek` before it reads.
    InputFile again() const;

    const std::filesystem::path& path() const { return path_; }

    /// Where a library finds the same bytes, as long as this object lives.
    std::filesystem::path content_path() const { return unpacked_ ? unpacked_->path() : path_; }

    bool is_utf8() const { return unit_bytes_ == 1; }

    std::uint64_t size() const { return size_; }
    std::uint64_t bytes_left() const { return size_ - position().offset; }

    /// The next line in UTF-8, without its ending. It is valid until the next call.
    std::optional<std::string_view> next_line();

    /// Whether the line last read had an ending.
    bool line_was_ended() const { return ended_; }

    /// Up to `count` bytes as they are stored; valid until the next call.
    std::string_view next_bytes(std::size_t count);

    /// About `count` bytes of what comes next, in UTF-8, with line endings as they are stored.
    std::string peek(std::size_t count);

    /// All that is left, in UTF-8, with line endings as they are stored.
    std::string rest(std::size_t most_bytes);

    Position position() const { return {buffer_offset_ + used_, lines_}; }
    void seek(Position position);

    /// "FILE:LINE", at the line last read.
    std::string place() const;

    /// Throws the InputError "FILE:LINE: message".
    [[noreturn]] void reject(std::string_view message) const;

private:
    void open_content();
    void detect_encoding();
    bool buffer_at_least(std::size_t count);
    char32_t unit_at(std::size_t offset) const;
    std::size_t find_line_end(std::size_t from) const;
    void decode(std::size_t count, std::string& text) const;

    std::filesystem::path path_;
    SharedUnpackedFile unpacked_;
    std::ifstream stream_;
    std::uint64_t size_ = 0;
    std::string buffer_;
    std::string decoded_;
    std::uint64_t buffer_offset_ = 0;
    std::uint64_t lines_ = 0;
    std::size_t used_ = 0;
    std::size_t read_ahead_ = 0;
    std::size_t unit_bytes_ = 1;
    bool big_endian_ = false;
    bool ended_ = true;
};

} // namespace phasecheck::readers
