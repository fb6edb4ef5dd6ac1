// Legacy VTK (.vtk), ASCII or binary: structured grids of all kinds, and meshes that are lattices.

#include "format.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"
#include "pieces/mesh.hpp"
#include "pieces/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

namespace phasecheck::readers {
namespace {

std::optional<ScalarType> scalar_type(const std::string& name) {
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

/// Names spell a space as %20.
std::string decoded_name(std::string_view word) {
    std::string name;
    for (std::size_t i = 0; i < word.size(); ++i) {
        unsigned code = 0;
        const char* digits = word.data() + i + 1;
        if (word[i] == '%' && i + 2 < word.size() &&
            std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2) {
            name += static_cast<char>(code);
            i += 2;
        } else {
            name += word[i];
        }
    }
    return valid_utf8(name);
}

class Parser {
public:
    Parser(InputFile& input, const Request& request)
        : input_(input), request_(request), words_(input, false) {
        for (auto line = input_.next_line(); line && trim(*line).empty();) {
            line = input_.next_line();
        }
        time_ = noted_time(time_in_note(input_.next_line().value_or("")));
        const std::string storage = lower(word());
        binary_ = storage == "binary";
        if ((!binary_ && storage != "ascii") || !same_name(word(), "dataset")) {
            input_.reject("after the title there must be ASCII or BINARY, and then DATASET");
        }
        kind_ = lower(word());
        if (kind_ != "structured_points" && kind_ != "rectilinear_grid" &&
            kind_ != "structured_grid" && !is_mesh()) {
            input_.reject(fmt::format("the data set '{}' is an unstructured grid, which is not "
                                      "supported; resample it to structured points",
                                      excerpt(kind_)));
        }
    }

    /// Reads no further than the start of the arrays.
    std::optional<Time> time() {
        while (section_ == nullptr && read_keyword()) {
        }
        return time_;
    }

    /// Reads to the end and keeps no array, to find whether the file is past a limit.
    void check_limits() {
        keeps_values_ = false;
        while (read_keyword()) {
        }
    }

    Pieces pieces() {
        while (read_keyword()) {
        }
        if (arrays_.on_points.empty() && arrays_.on_cells.empty()) {
            input_.reject("the file ends before any array; it is truncated");
        }
        if (is_mesh()) {
            mesh_.place = input_.path();
            mesh_.points = std::move(coordinates_);
            mesh_.arrays = std::move(arrays_);
            return mesh_pieces(std::move(mesh_), request_);
        }
        if (kind_ == "structured_grid") {
            require_count("POINTS", coordinates_.size() / 3, size());
            return curvilinear_pieces(points_, split_coordinates(coordinates_), std::move(arrays_),
                                      input_.path());
        }
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (kind_ == "structured_points") {
                grid_.axes.at(axis) =
                    evenly_spaced(points_.at(axis), origin_.at(axis), spacing_.at(axis));
            }
            require_count("a list of COORDINATES", grid_.count(axis), points_.at(axis));
        }
        return rectilinear_pieces(std::move(grid_), std::move(arrays_), input_.path());
    }

private:
    bool is_mesh() const { return kind_ == "unstructured_grid"; }

    std::string_view word() {
        const std::string_view next = words_.next();
        if (next.empty()) {
            input_.reject("the file is truncated");
        }
        return next;
    }

    std::size_t to_count(std::string_view text, std::size_t most) const {
        const std::size_t count = column_number(text);
        if (count < 1 || count > most) {
            input_.reject(
                fmt::format("'{}' is not a count from 1 to the limit of {}", excerpt(text), most));
        }
        return count;
    }

    std::size_t count_or_zero(std::size_t most) {
        const std::string_view text = word();
        return text == "0" ? 0 : to_count(text, most);
    }

    std::size_t count() { return to_count(word(), limits::points); }

    std::size_t size() const {
        if (points_[0] == 0) {
            input_.reject("DIMENSIONS is missing");
        }
        return points_[0] * points_[1] * points_[2];
    }

    void require_count(std::string_view what, std::size_t stated, std::size_t needed) const {
        if (stated != needed) {
            input_.reject(
                fmt::format("{} has {} entries where DIMENSIONS needs {}", what, stated, needed));
        }
    }

    std::array<double, 3> triple(const std::string& keyword) {
        Array array = {keyword};
        for (int i = 0; i < 3; ++i) {
            words_.read_value(array, true);
        }
        return {array.values[0], array.values[1], array.values[2]};
    }

    ScalarType type() { return type(lower(word())); }

    ScalarType type(const std::string& name) const {
        const std::optional<ScalarType> found = scalar_type(name);
        if (!found) {
            input_.reject(fmt::format("the type '{}' is not supported", excerpt(name)));
        }
        return *found;
    }

    Array read_array(Array array, std::size_t tuples, ScalarType stored, bool keep) {
        const std::size_t values = tuples * array.components;
        array.precision.stored_with(stored.rounding());
        kept_ += keep ? values : 0;
        require_value_limit(kept_, input_.place());
        keep = keep && keeps_values_;
        last_components_ = array.components;
        if (!binary_) {
            for (std::size_t i = 0; i < values; ++i) {
                words_.read_value(array, keep);
            }
            return array;
        }
        words_.skip_line();
        if (keep) {
            read_values(input_, values, stored, array.values);
        } else {
            skip_bytes(values * stored.bytes);
        }
        return array;
    }

    void skip_bytes(std::uint64_t bytes) {
        require_bytes(input_, bytes);
        const Position here = input_.position();
        input_.seek({here.offset + bytes, here.lines_before});
    }

    /// In a binary file, the top two bits of a string's length say whether that has 8, 4, 2 or 1
    /// bytes.
    void skip_string(bool counted) {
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

    /// Passes over an array of a type that cannot be a field. False for any other type.
    bool skip_other(const std::string& type_name, std::size_t components, std::size_t tuples) {
        const bool strings = type_name == "string" || type_name == "utf8_string";
        if (strings || type_name == "variant") {
            words_.skip_line();
            for (std::size_t i = 0; i < components * tuples; ++i) {
                skip_string(binary_ && strings);
            }
        } else if (type_name == "bit") {
            const std::size_t bits = components * tuples;
            read_array({type_name}, binary_ ? (bits + 7) / 8 : bits,
                       {ScalarType::Kind::unsigned_integer, 1}, false);
        } else {
            return false;
        }
        last_components_ = components;
        return true;
    }

    void add_array(const std::string& name, std::size_t components, const std::string& type_name) {
        if (!skip_other(type_name, components, tuples_)) {
            add_array(name, components, type(type_name));
        }
    }

    /// Version 5 has OFFSETS and CONNECTIVITY. Before it, each cell began with its number of
    /// points.
    void read_cells() {
        const std::size_t cells = count_or_zero(limits::points);
        const std::size_t entries = count_or_zero(limits::values);
        words_.skip_line();
        if (!lower(trim(input_.peek(128))).starts_with("offsets")) {
            const Array list =
                read_array({"CELLS"}, entries, {ScalarType::Kind::signed_integer, 4, true}, true);
            for (auto at = list.values.begin(); at != list.values.end();) {
                const double corners = *at++;
                if (!(corners >= 1 && corners <= static_cast<double>(list.values.end() - at))) {
                    input_.reject("the list of CELLS is damaged");
                }
                const auto end = at + static_cast<std::ptrdiff_t>(corners);
                mesh_.connectivity.insert(mesh_.connectivity.end(), std::exchange(at, end), end);
                mesh_.cell_ends.push_back(static_cast<double>(mesh_.connectivity.size()));
            }
            return;
        }
        word();
        mesh_.cell_ends = read_array({"OFFSETS"}, cells, type(), true).values;
        if (!mesh_.cell_ends.empty()) {
            mesh_.cell_ends.erase(mesh_.cell_ends.begin());
        }
        if (!same_name(word(), "connectivity")) {
            input_.reject("CONNECTIVITY must follow OFFSETS");
        }
        mesh_.connectivity = read_array({"CONNECTIVITY"}, entries, type(), true).values;
    }

    bool read_mesh(const std::string& keyword) {
        const bool on_points = keyword == "point_data";
        if (section_ != nullptr && (keyword == "points" || keyword == "cells")) {
            input_.reject("POINTS and CELLS must come before the arrays");
        }
        if (keyword == "cells") {
            read_cells();
        } else if (keyword == "cell_types") {
            read_array({keyword}, count_or_zero(limits::points),
                       {ScalarType::Kind::signed_integer, 4}, false);
        } else if (on_points || keyword == "cell_data") {
            tuples_ = count_or_zero(limits::points);
            const std::size_t held = on_points ? coordinates_.size() / 3 : mesh_.cell_ends.size();
            if (keeps_values_ && tuples_ != held) {
                input_.reject(fmt::format("there are {} values for {} {}", tuples_, held,
                                          on_points ? "points" : "cells"));
            }
            section_ = on_points ? &arrays_.on_points : &arrays_.on_cells;
        } else {
            return false;
        }
        return true;
    }

    void add_array(const std::string& name, std::size_t components, ScalarType stored) {
        if (section_ == nullptr || section_->size() == limits::arrays) {
            input_.reject(fmt::format("an array must follow POINT_DATA or CELL_DATA, and the limit "
                                      "is {} of them",
                                      limits::arrays));
        }
        section_->push_back(
            read_array({name, 0, components}, tuples_, stored, request_.selection.wants(name)));
    }

    void read_scalars() {
        const std::string name = decoded_name(word());
        const std::string stored = lower(word());
        const std::string_view stated = words_.next_on_line();
        const std::size_t components = stated.empty() ? 1 : to_count(stated, limits::arrays);
        words_.skip_line();
        if (lower(trim(input_.peek(128))).starts_with("lookup_table")) {
            word();
            words_.skip_line();
        }
        add_array(name, components, stored);
    }

    void read_field() {
        word();
        for (std::size_t left = count_or_zero(limits::arrays); left > 0; --left) {
            std::string name = decoded_name(word());
            if (name == "METADATA") {
                skip_metadata();
                name = decoded_name(word());
            }
            if (name == "NULL_ARRAY") {
                continue;
            }
            const std::size_t components = to_count(word(), limits::arrays);
            const std::size_t tuples = count_or_zero(limits::points);
            const std::string type_name = lower(word());
            if (skip_other(type_name, components, tuples)) {
                continue;
            }
            const ScalarType stored = type(type_name);
            if (section_ != nullptr && tuples == tuples_) {
                add_array(name, components, stored);
            } else if (tuples * components == 1 && holds_the_time(name, request_.spec)) {
                read_time(stored);
            } else {
                read_array({name, 0, components}, tuples, stored, false);
            }
        }
    }

    void read_time(ScalarType stored) {
        last_components_ = 1;
        Array value;
        if (binary_) {
            words_.skip_line();
            read_values(input_, 1, stored, value.values);
        }
        const std::optional<Number> number =
            binary_ ? Number{value.values[0]} : parse_number(word());
        if (!number) {
            input_.reject("the time is not a number");
        }
        time_ = Time{*number, stored.rounding()};
    }

    void skip_metadata() {
        words_.skip_line();
        for (auto line = input_.next_line(); line && !trim(*line).empty();
             line = input_.next_line()) {
            // A component without a name has an empty line, which does not end the block.
            for (auto left = same_name(trim(*line), "COMPONENT_NAMES") ? last_components_ : 0;
                 left > 0; --left) {
                input_.next_line();
            }
        }
    }

    bool read_geometry(const std::string& keyword) {
        if (keyword == "dimensions" && points_[0] == 0) {
            points_ = {count(), count(), count()};
            point_count(points_, input_.size(), input_.place());
        } else if (keyword == "origin") {
            origin_ = triple(keyword);
        } else if (keyword == "spacing" || keyword == "aspect_ratio") {
            spacing_ = triple(keyword);
        } else if (keyword.substr(1) == "_coordinates" && keyword[0] >= 'x' && keyword[0] <= 'z') {
            const std::size_t tuples = count();
            grid_.axes.at(keyword[0] - 'x') = read_array({keyword}, tuples, type(), true).values;
        } else if (keyword == "points") {
            const std::size_t tuples = count();
            coordinates_ = read_array({keyword, 0, 3}, tuples, type(), true).values;
        } else if (keyword == "point_data" || keyword == "cell_data") {
            const bool on_points = keyword == "point_data";
            const std::size_t points = size();
            tuples_ = on_points ? points : cell_count(points_);
            require_count(on_points ? "POINT_DATA" : "CELL_DATA", count(), tuples_);
            section_ = on_points ? &arrays_.on_points : &arrays_.on_cells;
        } else {
            return false;
        }
        return true;
    }

    bool read_attribute(const std::string& keyword) {
        static const std::map<std::string, std::size_t> widths = {
            {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
            {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
        constexpr ScalarType colour = {ScalarType::Kind::unsigned_integer, 1};
        if (keyword == "scalars") {
            read_scalars();
        } else if (keyword == "field") {
            read_field();
        } else if (keyword == "metadata") {
            skip_metadata();
        } else if (widths.contains(keyword)) {
            const std::string name = decoded_name(word());
            add_array(name, widths.at(keyword), lower(word()));
        } else if (keyword == "texture_coordinates" || keyword == "color_scalars") {
            const std::string name = decoded_name(word());
            const std::size_t components = to_count(word(), limits::arrays);
            add_array(name, components, keyword == "color_scalars" ? colour : type());
        } else if (keyword == "lookup_table") {
            word();
            read_array({keyword, 0, 4}, count(), colour, false);
        } else {
            return false;
        }
        return true;
    }

    bool read_keyword() {
        const std::string text(words_.next());
        const std::string keyword = lower(text);
        if (!text.empty() && !(is_mesh() && read_mesh(keyword)) && !read_geometry(keyword) &&
            !read_attribute(keyword)) {
            input_.reject(parse_number(text)
                              ? "there are more values here than the grid needs"
                              : fmt::format("'{}' is not a keyword of legacy VTK here; the file is "
                                            "damaged or truncated",
                                            excerpt(text)));
        }
        return !text.empty();
    }

    InputFile& input_;
    const Request& request_;
    Words words_;
    std::optional<Time> time_;
    std::string kind_;
    Counts points_ = {};
    std::array<double, 3> origin_ = {0, 0, 0};
    std::array<double, 3> spacing_ = {1, 1, 1};
    Grid grid_;
    std::vector<double> coordinates_;
    Mesh mesh_;
    GridArrays arrays_;
    std::vector<Array>* section_ = nullptr;
    std::size_t tuples_ = 0;
    std::size_t kept_ = 0;
    std::size_t last_components_ = 1;
    bool keeps_values_ = true;
    bool binary_ = false;
};

std::vector<Frame> open(InputFile& input, const Request& request) {
    require_own_coordinates(request.spec, input.path());
    return {{Parser(input, request).time(), [&request, file = input.path().string()] {
                 if (InputFile large(file); large.size() > limits::values) {
                     Parser(large, request).check_limits();
                 }
                 InputFile again(file);
                 return Parser(again, request).pieces();
             }}};
}

bool recognises(std::string_view start) {
    start = trim(start);
    const std::string first =
        lower(plain_punctuation(start.substr(0, start.find_first_of("\r\n"))));
    return first.find("vtk") != std::string::npos && first.find("datafile") != std::string::npos;
}

} // namespace

Format vtk_legacy_format() {
    return {"legacy VTK", recognises, open};
}

} // namespace phasecheck::readers
