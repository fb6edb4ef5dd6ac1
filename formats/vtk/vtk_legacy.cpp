// Legacy VTK (.vtk), ASCII or binary: the keywords that name arrays, and the time among them.

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "vtk/legacy_geometry.hpp"

#include <fmt/format.h>

#include <map>

namespace phasecheck::readers {
namespace {

class LegacyParser {
public:
    LegacyParser(InputFile& input, const Request& request, bool keeps_values)
        : input_(input), request_(request), values_(input, keeps_values),
          geometry_(input, values_) {}

    /// A FIELD with the time may stand before the arrays, among them or after them.
    std::optional<Time> time() {
        while (!time_ && section_ == nullptr && read_keyword()) {
        }
        if (!time_ && (values_.is_binary() || !request_.spec.time.empty() || text_names_a_time())) {
            try {
                while (!time_ && read_keyword()) {
                }
            } catch (const InputError&) {
                return values_.time_in_title(); // the error is thrown again in its turn
            }
        }
        return time_ ? time_ : values_.time_in_title();
    }

    void read_to_end() {
        while (read_keyword()) {
        }
    }

    Pieces pieces() {
        read_to_end();
        if (arrays_.on_points.empty() && arrays_.on_cells.empty()) {
            input_.reject("the file ends before any array; it is truncated");
        }
        return geometry_.pieces(std::move(arrays_), request_);
    }

private:
    /// Whether the rest may hold the time. It is far quicker than reading the numbers.
    bool text_names_a_time() const {
        InputFile ahead(input_.path());
        ahead.seek(input_.position());
        for (auto line = ahead.next_line(); line; line = ahead.next_line()) {
            const bool has_a_t = line->find('t') != line->npos || line->find('T') != line->npos;
            for (auto rest = has_a_t ? *line : ""; !rest.empty();) {
                if (holds_the_time(take_word(rest), request_.spec)) {
                    return true;
                }
            }
        }
        return false;
    }

    void add_array(const std::string& name, std::size_t components, const std::string& type_name) {
        if (!values_.skip_other(type_name, components, tuples_)) {
            add_array(name, components, values_.type(type_name));
        }
    }

    void add_array(const std::string& name, std::size_t components, ScalarType stored) {
        if (section_ == nullptr || section_->size() == limits::arrays) {
            input_.reject(fmt::format("an array must follow POINT_DATA or CELL_DATA, and the limit "
                                      "is {} of them",
                                      limits::arrays));
        }
        section_->push_back(
            values_.locate({name, 0, components}, tuples_, stored, request_.selection.wants(name)));
    }

    void read_scalars() {
        const std::string name = values_.name();
        const std::string stored = lower(values_.word());
        const std::string_view stated = values_.word_on_line();
        const std::size_t components =
            stated.empty() ? 1 : values_.to_count(stated, limits::arrays);
        if (values_.next_line_opens("lookup_table")) {
            values_.skip_line();
        }
        add_array(name, components, stored);
    }

    void read_field() {
        values_.word();
        for (std::size_t left = values_.count_or_zero(limits::arrays); left > 0; --left) {
            std::string name = values_.name();
            if (name == "METADATA") {
                values_.skip_metadata();
                name = values_.name();
            }
            if (name == "NULL_ARRAY") {
                continue;
            }
            const std::size_t components = values_.count(limits::arrays);
            const std::size_t tuples = values_.count_or_zero(limits::points);
            const std::string type_name = lower(values_.word());
            if (values_.skip_other(type_name, components, tuples)) {
                continue;
            }
            const ScalarType stored = values_.type(type_name);
            if (tuples * components == 1 && holds_the_time(name, request_.spec)) {
                time_ = values_.read_time(stored);
            } else if (section_ != nullptr && tuples == tuples_) {
                add_array(name, components, stored);
            } else {
                values_.read({name, 0, components}, tuples, stored, false);
            }
        }
    }

    bool read_attribute(const std::string& keyword) {
        static const std::map<std::string, std::size_t> widths = {
            {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
            {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
        constexpr ScalarType colour = {ScalarType::Kind::unsigned_integer, 1};
        if (keyword == "point_data" || keyword == "cell_data") {
            const bool on_points = keyword == "point_data";
            tuples_ = geometry_.read_tuples(on_points);
            section_ = on_points ? &arrays_.on_points : &arrays_.on_cells;
        } else if (keyword == "scalars") {
            read_scalars();
        } else if (keyword == "field") {
            read_field();
        } else if (keyword == "metadata") {
            values_.skip_metadata();
        } else if (widths.contains(keyword)) {
            const std::string name = values_.name();
            add_array(name, widths.at(keyword), lower(values_.word()));
        } else if (keyword == "texture_coordinates" || keyword == "color_scalars") {
            const std::string name = values_.name();
            const std::size_t components = values_.count(limits::arrays);
            add_array(name, components, keyword == "color_scalars" ? colour : values_.type());
        } else if (keyword == "lookup_table") {
            values_.word();
            values_.read({keyword, 0, 4}, values_.count(limits::points), colour, false);
        } else {
            return false;
        }
        return true;
    }

    bool read_keyword() {
        const std::string text(values_.word_if_any());
        const std::string keyword = lower(text);
        if (!text.empty() && !geometry_.read(keyword) && !read_attribute(keyword)) {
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
    LegacyValues values_;
    LegacyGeometry geometry_;
    std::optional<Time> time_;
    GridArrays arrays_;
    std::vector<Array>* section_ = nullptr;
    std::size_t tuples_ = 0;
};

std::vector<Frame> open_legacy(InputFile& input, const Request& request) {
    require_own_coordinates(request.spec, input.path());
    return {{LegacyParser(input, request, false).time(), [&request, file = input.path().string()] {
                 // A file that could be past the limit is gone through before any value is kept.
                 if (InputFile large(file); large.size() > limits::values) {
                     LegacyParser(large, request, false).read_to_end();
                 }
                 InputFile again(file);
                 return LegacyParser(again, request, true).pieces();
             }}};
}

bool is_legacy_vtk(std::string_view start) {
    start = trim(start);
    const std::string first =
        lower(plain_punctuation(start.substr(0, start.find_first_of("\r\n"))));
    return first.find("vtk") != std::string::npos && first.find("datafile") != std::string::npos;
}

} // namespace

Format vtk_legacy_format() {
    return {"legacy VTK", is_legacy_vtk, open_legacy};
}

} // namespace phasecheck::readers
