// VTK XML: grids (.vti, .vtr, .vts, .vtu) and the files that list them (.pvti, .vtm, .pvd, ...).
// This finds their snapshots and times.

#include "format.hpp"
#include "phasecheck/formats/text.hpp"
#include "vtk/vtk_xml_kinds.hpp"
#include "vtk/vtk_xml_pieces.hpp"

#include <fmt/format.h>

#include <map>

namespace phasecheck::readers {
namespace {

Frame frame_of(const std::optional<Time>& time, std::vector<std::string> files,
               const Request& request, std::optional<std::size_t> step = {}) {
    return {time, [&request, step, names = std::move(files)] {
                return load_xml_pieces(names, step, request);
            }};
}

std::optional<Time> listed_time(const VtkXmlFile& file, pugi::xml_node entry) {
    const std::string_view text = trim(entry.attribute("timestep").value());
    if (text.empty()) {
        return std::nullopt;
    }
    const std::optional<Number> number = parse_number(text);
    if (!number || !std::isfinite(number->value)) {
        file.reject(entry, fmt::format("the timestep '{}' is not a finite number", excerpt(text)));
    }
    return Time{*number};
}

std::vector<Frame> open_collection(const VtkXmlFile& file, const Request& request) {
    struct Listed {
        std::optional<Time> time;
        std::vector<std::string> files;
    };
    std::map<std::optional<double>, Listed> by_time;
    for (const pugi::xml_node entry : file.data_set().children("DataSet")) {
        const std::optional<Time> time = listed_time(file, entry);
        Listed& listed = by_time[time ? std::optional(time->number.value) : std::nullopt];
        listed.time = time;
        listed.files.push_back(listed_file(file, entry, entry.attribute("file").value()));
        require_piece_limit(listed.files.size(), file.name());
        require_snapshot_limit(by_time.size(), file.name());
    }
    std::vector<Frame> frames;
    frames.reserve(by_time.size());
    for (auto& entry : by_time) {
        frames.push_back(frame_of(entry.second.time, std::move(entry.second.files), request));
    }
    return frames;
}

std::optional<Time> field_time(const VtkXmlFile& file, const OutputSpec& spec) {
    for (const pugi::xml_node parent : {file.data_set(), file.data_set().parent()}) {
        for (const pugi::xml_node node : parent.child("FieldData").children("DataArray")) {
            if (holds_the_time(node.attribute("Name").value(), spec)) {
                const Array array = file.read(node, 1);
                const auto printed = parse_number(trim(node.child_value()));
                const bool text = printed && printed->value == array.values[0];
                const bool single = same_name(node.attribute("type").value(), "Float32");
                return Time{text ? *printed : Number{array.values[0]}, single ? 0x1p-24 : 0};
            }
        }
    }
    return std::nullopt;
}

/// The file's own time, or else that of the first file that it lists.
std::optional<Time> stated_time(const VtkXmlFile& file, const Request& request, std::size_t depth) {
    if (const std::optional<Time> own = field_time(file, request.spec);
        own || is_grid(file.type())) {
        return own;
    }
    const pugi::xml_node entry =
        file.data_set().find_node([](pugi::xml_node node) { return !listed_name(node).empty(); });
    if (!entry) {
        return std::nullopt;
    }
    InputFile input = open_listed(listed_file(file, entry, listed_name(entry)), depth + 1, request);
    return incidental_time(stated_time(VtkXmlFile(input), request, depth + 1), request.spec);
}

std::vector<Frame> open(InputFile& input, const Request& request) {
    const VtkXmlFile file(input);
    require_supported(file);
    require_own_coordinates(request.spec, file.name());
    if (file.type() == "Collection") {
        return open_collection(file, request);
    }
    std::vector<Frame> frames;
    for (const Time& time : time_values(file)) {
        frames.push_back(frame_of(time, {file.name()}, request, frames.size()));
    }
    if (frames.empty()) {
        frames.push_back(frame_of(stated_time(file, request, 1), {file.name()}, request));
    }
    return frames;
}

bool recognises(std::string_view start) {
    start = trim(start);
    return start.starts_with("<?") || start.starts_with("<!") || start.starts_with("<VTK") ||
           start.find("<VTKFile") != std::string_view::npos;
}

} // namespace

Format vtk_xml_format() {
    return {"VTK XML", recognises, open};
}

} // namespace phasecheck::readers
