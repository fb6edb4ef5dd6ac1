#pragma once

#include "stored/mapped_file.hpp"

#include <map>
#include <optional>

namespace phasecheck::readers {

/// A file of VTK XML without its bulk: the appended data, which is not XML, and the long texts of
/// its arrays. An XML parser then has little to read, and nothing large is copied.
class XmlOutline {
public:
    /// The XML begins at `start`. Throws an InputError if the file is truncated or past a limit.
    XmlOutline(const MappedFile& file, std::size_t start);

    const std::string& xml() const { return xml_; }

    /// What follows the underscore in <AppendedData>.
    std::string_view appended() const { return appended_; }

    /// The long text for which the one at this offset of `xml` stands, if it does.
    std::optional<std::string_view> text_left_out(std::ptrdiff_t offset) const;

    std::size_t offset_in_file(std::ptrdiff_t offset) const;

private:
    void split_off_appended(std::size_t start);
    void copy_until(std::size_t end);

    const MappedFile& file_;
    std::size_t start_;
    std::size_t copied_;
    std::string xml_;
    std::string_view appended_;
    std::map<std::size_t, std::string_view> left_out_;
};

} // namespace phasecheck::readers
