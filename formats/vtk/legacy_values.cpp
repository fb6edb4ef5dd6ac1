#include "vtk/legacy_values.hpp"

#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <charconv>
#include <map>

namespace phasecheck::readers {
namespace {

std::optional<ScalarType> legacy_type(const std::string& name) {
    using Kind = ScalarType::Kind;
    static const std::map<std::string, std::pair<Kind, std::size_t>> types = {
        {"float", {Kind::real, 4}},
        {"double", {Kind::real, 8}},
        {"char", {Kind::signed_integer, 1}},
        {"signed_char", {Kind::signed_integer, 1}},
        {"short", {Kind::signed_integer, 2}},
        {"int", {Kind::signed_integer, 4}},
        {"vtkidtype", {Kind::signed_integer, 4}},
        {"long", {Kind::signed_integer, 8}},
        {"vtktypeint64", {Kind::signed_integer, 8}},
        {"vtktypeint8", {Kind::signed_integer, 1}},
        {"vtktypeint16", {Kind::signed_integer, 2}},
        {"vtktypeint32", {Kind::signed_integer, 4}},
        {"vtktypeuint8", {Kind::unsigned_integer, 1}},
        {"vtktypeuint16", {Kind::unsigned_integer, 2}},
        {"vtktypeuint32", {Kind::unsigned_integer, 4}},
        {"vtktypefloat32", {Kind::real, 4}},
        {"vtktypefloat64", {Kind::real, 8}},
        {"unsigned_char", {Kind::unsigned_integer, 1}},
        {"unsigned_short", {Kind::unsigned_integer, 2}},
        {"unsigned_int", {Kind::unsigned_integer, 4}},
        {"unsigned_long", {Kind::unsigned_integer, 8}},
        {"vtktypeuint64", {Kind::unsigned_integer, 8}}};
    const auto found = types.find(name);
    if (found == types.end()) {
        return std::nullopt;
    }
    return ScalarType{found->second.first, found->second.second, true};
}

} // namespace

LegacyValues::LegacyValues(InputFile& input, bool keeps_values)
    : input_(input), words_(input, false), keeps_values_(keeps_values) {
    for (auto line = input_.next_line(); line && trim(*line).empty();) {
        line = input_.next_line();
    }
    time_in_title_ = noted_time(time_in_note(input_.next_line().value_or("")));
    const std::string storage = lower(word());
    binary_ = storage == "binary";
    if (!binary_ && storage != "ascii") {
        input_.reject("after the title there must be ASCII or BINARY, and then DATASET");
    }
}

std::string_view LegacyValues::word() {
    const std::string_view next = words_.next();
    if (next.empty()) {
        input_.reject("the file is truncated");
    }
    return next;
}

bool LegacyValues::next_line_opens(std::string_view keyword) {
    words_.skip_line();
    return lower(trim(input_.peek(128))).starts_with(keyword) && !word().empty();
}

std::string LegacyValues::name() {
    const std::string_view text = word();
    std::string decoded;
    for (std::size_t i = 0; i < text.size(); ++i) {
        unsigned code = 0;
        const char* digits = text.data() + i + 1;
        if (text[i] == '%' && i + 2 < text.size() &&
            std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2) {
            decoded += static_cast<char>(code);
            i += 2;
        } else {
            decoded += text[i];
        }
    }
    return valid_utf8(decoded);
}

std::size_t LegacyValues::to_count(std::string_view text, std::size_t most) const {
    const std::size_t found = column_number(text);
    if (found < 1 || found > most) {
        input_.reject(
            fmt::format("'{}' is not a count from 1 to the limit of {}", excerpt(text), most));
    }
    return found;
}

std::size_t LegacyValues::count(std::size_t most) {
    return to_count(word(), most);
}

std::size_t LegacyValues::count_or_zero(std::size_t most) {
    const std::string_view text = word();
    return text == "0" ? 0 : to_count(text, most);
}

std::vector<double> LegacyValues::numbers(const std::string& keyword, std::size_t length) {
    Array array = {keyword};
    while (array.values.size() < length) {
        words_.read_value(array, true);
    }
    return array.values;
}

ScalarType LegacyValues::type() {
    return type(lower(word()));
}

ScalarType LegacyValues::type(const std::string& type_name) const {
    const std::optional<ScalarType> found = legacy_type(type_name);
    if (!found) {
        input_.reject(fmt::format("the type '{}' is not supported", excerpt(type_name)));
    }
    return *found;
}

Array LegacyValues::locate(Array array, std::size_t tuples, ScalarType stored, bool keep) {
    const std::size_t values = tuples * array.components;
    array.precision.stored_with(stored.rounding());
    kept_ += keep ? values : 0;
    require_value_limit(kept_, input_.place());
    last_components_ = array.components;
    if (!binary_) {
        for (std::size_t i = 0; i < values; ++i) {
            words_.read_value(array, keep && keeps_values_);
        }
        return array;
    }
    words_.skip_line();
    if (keep && keeps_values_ && values > 0) {
        array.run = next_run(input_, values, stored);
    } else {
        skip_bytes(values * stored.bytes);
    }
    return array;
}

Time LegacyValues::read_time(ScalarType stored) {
    last_components_ = 1;
    std::vector<double> value;
    if (binary_) {
        words_.skip_line();
        read_values(input_, 1, stored, value);
    }
    const std::optional<Number> number = binary_ ? Number{value[0]} : parse_number(word());
    if (!number) {
        input_.reject("the time is not a number");
    }
    return {*number, stored.rounding()};
}

void LegacyValues::skip_bytes(std::uint64_t bytes) {
    require_bytes(input_, bytes);
    const Position here = input_.position();
    input_.seek({here.offset + bytes, here.lines_before});
}

/// In a binary file, the top two bits of a string's length say whether that has 8, 4, 2 or 1 bytes.
void LegacyValues::skip_string(bool counted) {
    require_bytes(input_, 1);
    if (!counted) {
        input_.next_line();
        return;
    }
    std::string length(input_.next_bytes(1));
    const auto first = static_cast<unsigned char>(length[0]);
    length[0] = static_cast<char>(first & 0x3FU);
    length += input_.next_bytes((8U >> (first >> 6U)) - 1);
    skip_bytes(to_unsigned(length, true));
}

bool LegacyValues::skip_other(const std::string& type_name, std::size_t components,
                              std::size_t tuples) {
    const bool strings = type_name == "string" || type_name == "utf8_string";
    if (strings || type_name == "variant") {
        words_.skip_line();
        for (std::size_t i = 0; i < components * tuples; ++i) {
            skip_string(binary_ && strings);
        }
    } else if (type_name == "bit") {
        const std::size_t bits = components * tuples;
        read({type_name}, binary_ ? (bits + 7) / 8 : bits, {ScalarType::Kind::unsigned_integer, 1},
             false);
    } else {
        return false;
    }
    last_components_ = components;
    return true;
}

void LegacyValues::skip_metadata() {
    words_.skip_line();
    for (auto line = input_.next_line(); line && !trim(*line).empty(); line = input_.next_line()) {
        // A component without a name has an empty line, which does not end the block.
        for (auto left = same_name(trim(*line), "COMPONENT_NAMES") ? last_components_ : 0; left > 0;
             --left) {
            input_.next_line();
        }
    }
}

} // namespace phasecheck::readers
