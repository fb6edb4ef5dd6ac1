#include "vtk/vtk_xml_file.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

std::shared_ptr<const MappedFile> content_of(InputFile& input) {
    return input.is_utf8()
               ? std::make_shared<MappedFile>(input)
               : std::make_shared<MappedFile>(input.path(), input.rest(limits::xml_bytes));
}

[[noreturn]] void reject_offset(const MappedFile& file, std::size_t offset,
                                std::string_view message) {
    const std::string_view before = file.bytes().substr(0, offset);
    const auto line =
        1 + std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
    file.require_intact();
    reject_at(fmt::format("{}:{}", file.name(), line), message);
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
    : content_(content_of(input)),
      outline_(*content_, input.is_utf8() ? input.position().offset : 0) {
    content_->require_intact();
    const std::string& xml = outline_.xml();
    const pugi::xml_parse_result parsed =
        document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
        const bool ended = xml.rfind("</VTKFile>") != std::string_view::npos;
        reject_offset(*content_, outline_.offset_in_file(parsed.offset),
                      ended ? fmt::format("bad XML: {}", parsed.description())
                            : "the file is truncated: it has no </VTKFile>");
    }
    root_ = document_.child("VTKFile");
    if (!root_) {
        reject_at(name(), "this is XML, but not VTK: it has no <VTKFile>");
    }
}

void VtkXmlFile::reject(pugi::xml_node node, std::string_view message) const {
    reject_offset(*content_, outline_.offset_in_file(node.offset_debug()), message);
}

std::string_view VtkXmlFile::text_of(pugi::xml_node text) const {
    return outline_.text_left_out(text.offset_debug()).value_or(text.value());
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

Array VtkXmlFile::locate(pugi::xml_node array, std::size_t tuples) const {
    Array result = describe(array);
    const ArrayRejecter reject_array =
        [file = content_, name = excerpt(result.name),
         offset = outline_.offset_in_file(array.offset_debug())](std::string_view reason) {
            reject_offset(*file, offset, fmt::format("the array '{}' {}", name, reason));
        };
    const auto type = scalar_type(trim(array.attribute("type").value()),
                                  attribute_is(root_, "byte_order", "BigEndian"));
    if (!type) {
        reject(array, fmt::format("the array '{}' has the unsupported type '{}'",
                                  excerpt(result.name), excerpt(array.attribute("type").value())));
    }
    const std::size_t count = tuples * result.components;
    if (attribute_is(array, "format", "ascii") || !array.attribute("format")) {
        read_ascii(array, count, result, reject_array);
    } else {
        result.run = locate_binary(array, *type, count, reject_array);
    }
    content_->require_intact();
    result.precision.stored_with(type->rounding());
    return result;
}

void VtkXmlFile::read_ascii(pugi::xml_node node, std::size_t count, Array& array,
                            const ArrayRejecter& reject) const {
    array.values.reserve(std::min(count, size() / 2));
    for (const pugi::xml_node part : node.children()) {
        std::string_view text = text_of(part);
        for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
            const std::optional<Number> number = parse_number(word);
            if (!number) {
                reject(fmt::format("is bad at value {}: {}", array.values.size() + 1,
                                   why_not_a_number(word)));
            } else if (array.values.size() == count) {
                reject(fmt::format("has more than the {} values of the grid", count));
            } else {
                array.values.push_back(number->value);
                array.precision.add(*number);
            }
        }
    }
    if (array.values.size() < count) {
        reject(fmt::format("has {} values where the grid needs {}; it is truncated",
                           array.values.size(), count));
    }
}

StoredRun VtkXmlFile::locate_binary(pugi::xml_node node, ScalarType type, std::size_t count,
                                    const ArrayRejecter& reject) const {
    const std::string_view compressor = root_.attribute("compressor").value();
    ArrayEncoding encoding = {true,
                              {ScalarType::Kind::unsigned_integer,
                               attribute_is(root_, "header_type", "UInt64") ? 8U : 4U,
                               type.big_endian},
                              find_compressor(compressor)};
    std::string_view text = text_of(node.text().data());
    if (attribute_is(node, "format", "appended")) {
        const std::size_t offset = whole_attribute(node, "offset").value_or(text.npos);
        if (offset > outline_.appended().size()) {
            reject("has an offset outside <AppendedData>; the file is truncated or damaged");
        }
        text = outline_.appended().substr(offset);
        encoding.base64 = !attribute_is(root_.child("AppendedData"), "encoding", "raw");
    }
    if (encoding.compressor == nullptr && !compressor.empty()) {
        reject(fmt::format("is compressed by {}; write it with zlib, LZ4 or LZMA, or uncompressed",
                           excerpt(compressor)));
    }
    return encoded_run(content_, text, encoding, type, count, reject);
}

} // namespace phasecheck::readers
