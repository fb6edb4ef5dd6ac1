#include "vtk/vtk_xml_file.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"
#include "vtk/compression.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// What is wrong with an array's bytes. The caller knows the place.
struct Damage {
    std::string reason;
};

constexpr unsigned char not_base64 = 0xFF;

constexpr std::array<unsigned char, 256> base64_values = [] {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<unsigned char, 256> values = {};
    values.fill(not_base64);
    for (std::size_t i = 0; i < digits.size(); ++i) {
        values[static_cast<unsigned char>(digits[i])] = static_cast<unsigned char>(i);
    }
    return values;
}();

/// Raw or base64 bytes. Padding may come anywhere, as writers often encode the header apart.
class ByteSource {
public:
    ByteSource(std::string_view text, bool base64) : rest_(text), base64_(base64) {}

    std::string take(std::uint64_t count) {
        if (count > rest_.size() + pending_.size()) {
            throw Damage{"ends early; the file is truncated"};
        }
        if (!base64_) {
            std::string bytes(rest_.substr(0, count));
            rest_.remove_prefix(count);
            return bytes;
        }
        std::string bytes = std::move(pending_);
        std::size_t filled = bytes.size();
        bytes.resize(std::max(filled, count + 2));
        while (filled < count) {
            filled += decode_group(&bytes[filled]);
        }
        pending_ = bytes.substr(count, filled - count);
        bytes.resize(count);
        return bytes;
    }

private:
    /// Writes three bytes, and returns how many of them are real.
    std::size_t decode_group(char* bytes) {
        unsigned group = 0;
        std::size_t digits = 0;
        std::size_t used = 0;
        for (; digits < 4 && used < rest_.size(); ++used) {
            const char c = rest_[used];
            const unsigned value = base64_values[static_cast<unsigned char>(c)];
            if (value != not_base64) {
                group |= value << (18 - 6 * digits++);
            } else if (c == '=' && digits > 0) {
                break;
            } else if (c != '=' && !is_blank(c)) {
                throw Damage{"holds a character that is not base64"};
            }
        }
        if (digits < 2) {
            throw Damage{"ends early; the file is truncated"};
        }
        rest_.remove_prefix(used);
        bytes[0] = static_cast<char>(group >> 16U);
        bytes[1] = static_cast<char>(group >> 8U);
        bytes[2] = static_cast<char>(group);
        return digits - 1;
    }

    std::string_view rest_;
    std::string pending_;
    bool base64_;
};

void require_length(std::uint64_t stated, std::size_t bytes) {
    if (stated != bytes) {
        throw Damage{fmt::format("has {} bytes where the grid needs {}", stated, bytes)};
    }
}

std::string unpack_blocks(ByteSource& source, const Compressor& compressor, ScalarType header,
                          std::size_t bytes) {
    const auto next_size = [&] {
        return to_unsigned(source.take(header.bytes), header.big_endian);
    };
    const std::uint64_t blocks = next_size();
    const std::uint64_t block_size = next_size();
    const std::uint64_t partial_size = next_size();
    const std::uint64_t last_size = partial_size > 0 ? partial_size : block_size;
    if (blocks == 0 || block_size == 0 || last_size > bytes || blocks - 1 > bytes / block_size) {
        throw Damage{"has a compression header that does not fit the grid"};
    }
    require_length((blocks - 1) * block_size + last_size, bytes);
    std::vector<std::uint64_t> packed_sizes;
    while (packed_sizes.size() < blocks) {
        packed_sizes.push_back(next_size());
    }
    std::string result;
    for (std::size_t block = 0; block < blocks; ++block) {
        const std::string packed = source.take(packed_sizes[block]);
        const std::size_t wanted = block + 1 < blocks ? block_size : last_size;
        const std::size_t start = result.size();
        const bool possible = wanted <= packed.size() * compressor.best_ratio;
        result.resize(start + (possible ? wanted : 0));
        if (!possible || !compressor.unpack(packed, result.data() + start, wanted)) {
            throw Damage{fmt::format("is damaged in its compressed block {}", block + 1)};
        }
    }
    return result;
}

std::optional<ScalarType> scalar_type(std::string_view name, bool big_endian) {
    using Kind = ScalarType::Kind;
    for (const std::size_t bytes : {1, 2, 4, 8}) {
        const std::string bits = std::to_string(8 * bytes);
        if (same_name(name, "Int" + bits)) {
            return ScalarType{Kind::signed_integer, bytes, big_endian};
        }
        if (same_name(name, "UInt" + bits)) {
            return ScalarType{Kind::unsigned_integer, bytes, big_endian};
        }
        if (bytes >= 4 && same_name(name, "Float" + bits)) {
            return ScalarType{Kind::real, bytes, big_endian};
        }
    }
    return std::nullopt;
}

bool attribute_is(pugi::xml_node node, const char* attribute, std::string_view value) {
    return same_name(trim(node.attribute(attribute).value()), value);
}

std::optional<std::size_t> whole_attribute(pugi::xml_node node, const char* attribute) {
    const auto number = parse_number(trim(node.attribute(attribute).value()));
    if (!number || !(number->value >= 0 && number->value < 1e15)) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(number->value);
}

} // namespace

VtkXmlFile::VtkXmlFile(InputFile& input)
    : name_(input.path()), text_(input.rest(limits::xml_bytes)) {
    std::string_view xml = split_off_appended_data();
    if (static_cast<std::size_t>(std::ranges::count(xml, '<')) > limits::xml_elements) {
        reject_at(name_, fmt::format("more XML tags than the limit of {}", limits::xml_elements));
    }
    std::string closed;
    if (xml.size() < text_.size()) {
        closed = std::string(xml) + "</AppendedData></VTKFile>";
        xml = closed;
    }
    const pugi::xml_parse_result parsed =
        document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
        const bool ended = xml.rfind("</VTKFile>") != std::string_view::npos;
        reject_offset(parsed.offset, ended ? fmt::format("bad XML: {}", parsed.description())
                                           : "the file is truncated: it has no </VTKFile>");
    }
    root_ = document_.child("VTKFile");
    if (!root_) {
        reject_at(name_, "this is XML, but not VTK: it has no <VTKFile>");
    }
}

// Raw bytes are not XML, so the parser gets only what comes before them.
std::string_view VtkXmlFile::split_off_appended_data() {
    const std::string_view text = text_;
    const std::size_t tag_end = text.find('>', text.find("<AppendedData"));
    if (tag_end == std::string_view::npos || text[tag_end - 1] == '/') {
        return text;
    }
    const std::size_t end = text.rfind("</AppendedData>");
    if (end == std::string_view::npos || end < tag_end) {
        reject_at(name_, fmt::format("the file is truncated at byte {}, inside <AppendedData>",
                                     text.size()));
    }
    if (const std::size_t mark = text.find('_', tag_end); mark < end) {
        appended_ = text.substr(mark + 1, end - mark - 1);
    }
    return text.substr(0, tag_end + 1);
}

void VtkXmlFile::reject_offset(std::ptrdiff_t offset, std::string_view message) const {
    const std::string_view before =
        std::string_view(text_).substr(0, std::max<std::ptrdiff_t>(offset, 0));
    const auto line =
        1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
    reject_at(fmt::format("{}:{}", name_, line), message);
}

void VtkXmlFile::reject(pugi::xml_node node, std::string_view message) const {
    reject_offset(node.offset_debug(), message);
}

pugi::xml_node VtkXmlFile::data_set() const {
    const pugi::xml_node node = root_.child(root_.attribute("type").value());
    if (!node) {
        reject(root_, fmt::format("the element <{}> is missing", excerpt(type())));
    }
    return node;
}

std::vector<double> VtkXmlFile::numbers(pugi::xml_node node, const char* attribute,
                                        std::size_t count, std::vector<double> fallback) const {
    if (!node.attribute(attribute) && !fallback.empty()) {
        return fallback;
    }
    std::string_view text = node.attribute(attribute).value();
    std::vector<double> values;
    while (values.size() < count) {
        const std::optional<Number> number = parse_number(take_word(text));
        if (!number || !std::isfinite(number->value)) {
            reject(node, fmt::format("{} must be {} finite numbers, not '{}'", attribute, count,
                                     excerpt(node.attribute(attribute).value())));
        }
        values.push_back(number->value);
    }
    return values;
}

Array VtkXmlFile::describe(pugi::xml_node array) const {
    Array described = {valid_utf8(array.attribute("Name").value())};
    if (!array.attribute("NumberOfComponents").empty()) {
        described.components = whole_attribute(array, "NumberOfComponents").value_or(0);
    }
    if (described.components < 1 || described.components > limits::arrays) {
        reject(array, fmt::format("NumberOfComponents must be from 1 to {}", limits::arrays));
    }
    return described;
}

Array VtkXmlFile::read(pugi::xml_node array, std::size_t tuples) const {
    Array result = describe(array);
    const auto type = scalar_type(trim(array.attribute("type").value()),
                                  attribute_is(root_, "byte_order", "BigEndian"));
    try {
        if (!type) {
            throw Damage{fmt::format("has the unsupported type '{}'",
                                     excerpt(array.attribute("type").value()))};
        }
        const std::size_t count = tuples * result.components;
        if (attribute_is(array, "format", "ascii") || !array.attribute("format")) {
            read_ascii(array, count, result);
        } else {
            append_values(read_binary(array, count * type->bytes), *type, result.values);
        }
    } catch (const Damage& damage) {
        reject(array, fmt::format("the array '{}' {}", excerpt(result.name), damage.reason));
    }
    result.precision.stored_with(type->rounding());
    return result;
}

void VtkXmlFile::read_ascii(pugi::xml_node node, std::size_t count, Array& array) const {
    array.values.reserve(std::min(count, text_.size() / 2));
    for (const pugi::xml_node part : node.children()) {
        std::string_view text = part.value();
        for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
            const std::optional<Number> number = parse_number(word);
            if (!number) {
                throw Damage{fmt::format("is bad at value {}: {}", array.values.size() + 1,
                                         why_not_a_number(word))};
            }
            if (array.values.size() == count) {
                throw Damage{fmt::format("has more than the {} values of the grid", count)};
            }
            array.values.push_back(number->value);
            array.precision.add(*number);
        }
    }
    if (array.values.size() < count) {
        throw Damage{fmt::format("has {} values where the grid needs {}; it is truncated",
                                 array.values.size(), count)};
    }
}

std::string VtkXmlFile::read_binary(pugi::xml_node node, std::size_t bytes) const {
    ByteSource source(node.child_value(), true);
    if (attribute_is(node, "format", "appended")) {
        const std::optional<std::size_t> offset = whole_attribute(node, "offset");
        if (!offset || *offset > appended_.size()) {
            throw Damage{"has an offset outside <AppendedData>; the file is truncated or damaged"};
        }
        source = ByteSource(appended_.substr(*offset),
                            !attribute_is(root_.child("AppendedData"), "encoding", "raw"));
    }
    const ScalarType header = {ScalarType::Kind::unsigned_integer,
                               attribute_is(root_, "header_type", "UInt64") ? 8U : 4U,
                               attribute_is(root_, "byte_order", "BigEndian")};
    const std::string_view compressor = root_.attribute("compressor").value();
    if (const Compressor* known = find_compressor(compressor)) {
        return unpack_blocks(source, *known, header, bytes);
    }
    if (!compressor.empty()) {
        throw Damage{
            fmt::format("is compressed by {}; write it with zlib, LZ4 or LZMA, or uncompressed",
                        excerpt(compressor))};
    }
    require_length(to_unsigned(source.take(header.bytes), header.big_endian), bytes);
    return source.take(bytes);
}

} // namespace phasecheck::readers
