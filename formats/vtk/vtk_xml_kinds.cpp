#include "vtk/vtk_xml_kinds.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

namespace phasecheck::readers {

bool is_grid(std::string_view type) {
    return type == "ImageData" || type == "RectilinearGrid" || type == "StructuredGrid" ||
           type == "UnstructuredGrid";
}

void require_supported(const VtkXmlFile& file) {
    const std::string_view type = file.type();
    if (is_grid(type) || (type.starts_with('P') && is_grid(type.substr(1))) ||
        type == "Collection" || type == "vtkMultiBlockDataSet" || type == "vtkPartitionedDataSet" ||
        type == "vtkPartitionedDataSetCollection") {
        return;
    }
    const bool unstructured = type.ends_with("PolyData");
    reject_at(file.name(),
              fmt::format("VTK data of type '{}' {}is not supported; resample it to an image "
                          "(.vti) or a rectilinear grid (.vtr)",
                          excerpt(type), unstructured ? "is an unstructured grid, which " : ""));
}

std::string listed_file(const VtkXmlFile& file, pugi::xml_node node, std::string_view name) {
    const std::filesystem::path path = path_from(file.name(), name);
    std::error_code error;
    if (!exists(path, error)) {
        file.reject(node, fmt::format("the file '{}' that it lists is missing", path.string()));
    }
    return path;
}

std::string_view listed_name(pugi::xml_node node) {
    return node.attribute("file").as_string(node.attribute("Source").value());
}

InputFile open_listed(const std::string& name, std::size_t depth, const Request& request) {
    if (depth > limits::index_depth) {
        reject_at(name, fmt::format(
                            "files list each other in a loop, or more deeply than the limit of {}",
                            limits::index_depth));
    }
    InputFile input = request.open(name);
    if (!vtk_xml_format().recognises(input.peek(1024))) {
        reject_at(name, input.size() == 0 ? "the file is empty" : "this is not VTK XML");
    }
    return input;
}

std::vector<Time> time_values(const VtkXmlFile& file) {
    std::vector<Time> times;
    std::string_view text = file.data_set().attribute("TimeValues").value();
    for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
        const std::optional<Number> number = parse_number(word);
        if (!number) {
            file.reject(file.data_set(), "in TimeValues, " + why_not_a_number(word));
        }
        times.push_back({*number});
        require_snapshot_limit(times.size(), file.name());
    }
    return times;
}

} // namespace phasecheck::readers
