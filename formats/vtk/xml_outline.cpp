#include "vtk/xml_outline.hpp"

#include "phasecheck/formats/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Just past the tag, comment or other markup that opens at `start`.
std::size_t end_of_markup(std::string_view text, std::size_t start) {
    const auto past = [&](std::string_view end) {
        const std::size_t found = text.find(end, start + 2);
        return found == nowhere ? text.size() : found + end.size();
    };
    if (text.substr(start).starts_with("<!--")) {
        return past("-->");
    }
    if (text.substr(start).starts_with("<![CDATA[")) {
        return past("]]>");
    }
    char quote = 0;
    for (std::size_t at = start + 1; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '<' || (c == '>' && quote == 0)) {
            return c == '<' ? at : at + 1;
        }
        quote = c == quote ? '\0' : quote == 0 && (c == '"' || c == '\'') ? c : quote;
    }
    return text.size();
}

} // namespace

XmlOutline::XmlOutline(const MappedFile& file, std::size_t start)
    : file_(file), start_(start), copied_(start) {
    constexpr std::size_t long_text = 1024;
    constexpr std::size_t at_once = std::size_t{1} << 16U;
    const std::string_view text = file.bytes();
    const std::unique_ptr<ByteCursor> cursor = file.cursor();
    std::size_t tags = 0;
    bool opens_values = false;
    for (std::size_t at = start; at < text.size();) {
        std::size_t next = at;
        bool is_plain = true;
        for (std::size_t length = at_once; length == at_once; next += length) {
            const std::size_t most = std::min(at_once, text.size() - next);
            const std::string_view part(cursor->at(next, most), most);
            length = std::min(part.find('<'), most);
            is_plain = is_plain && part.substr(0, length).find('&') == nowhere;
        }
        if (opens_values && is_plain && next - at > long_text) {
            copy_until(at);
            left_out_[xml_.size()] = text.substr(at, next - at);
            xml_ += '_';
            copied_ = next;
        }
        if (next == text.size()) {
            break;
        }
        if (++tags > limits::xml_elements) {
            reject_at(file.name(),
                      fmt::format("more XML tags than the limit of {}", limits::xml_elements));
        }
        at = end_of_markup(text, next);
        const std::string_view tag = text.substr(next, at - next);
        const bool opens = tag.ends_with('>') && !tag.ends_with("/>");
        if (opens && tag.starts_with("<AppendedData")) {
            split_off_appended(at);
            return;
        }
        opens_values =
            opens && (tag.starts_with("<DataArray") || tag.starts_with("</InformationKey"));
    }
    copy_until(text.size());
}

void XmlOutline::split_off_appended(std::size_t start) {
    const std::string_view text = file_.bytes().substr(start);
    const std::size_t end = text.rfind("</AppendedData>");
    if (end == nowhere) {
        file_.require_intact();
        reject_at(file_.name(),
                  fmt::format("the file is truncated at byte {}, inside <AppendedData>",
                              file_.bytes().size() - start_));
    }
    if (const std::size_t mark = text.find('_'); mark < end) {
        appended_ = text.substr(mark + 1, end - mark - 1);
    }
    copy_until(start);
    xml_ += "</AppendedData></VTKFile>";
}

void XmlOutline::copy_until(std::size_t end) {
    if (xml_.size() + (end - copied_) > limits::xml_bytes) {
        reject_at(file_.name(), fmt::format("it has more XML than the limit of {} MiB",
                                            limits::xml_bytes / limits::mebibyte));
    }
    xml_ += file_.bytes().substr(copied_, end - copied_);
    copied_ = end;
}

std::optional<std::string_view> XmlOutline::text_left_out(std::ptrdiff_t offset) const {
    const auto found = left_out_.find(static_cast<std::size_t>(offset));
    return found == left_out_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t XmlOutline::offset_in_file(std::ptrdiff_t offset) const {
    const auto own = static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0));
    std::size_t in_file = start_ + own;
    for (auto each = left_out_.begin(); each != left_out_.end() && each->first < own; ++each) {
        in_file += each->second.size() - 1;
    }
    return in_file;
}

} // namespace phasecheck::readers
