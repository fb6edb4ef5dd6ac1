// VTK XML: grids (.vti, .vtr, .vts) and the files that list them (.pvti, .pvtr, .pvts, .vtm, .pvd).

#include "format.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "vtk/vtk_xml_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace phasecheck::readers {
namespace {

namespace fs = std::filesystem;

bool is_grid(std::string_view type) {
    return type == "ImageData" || type == "RectilinearGrid" || type == "StructuredGrid";
}

void require_supported(const VtkXmlFile& file) {
    const std::string_view type = file.type();
    if (is_grid(type) || (type.starts_with('P') && is_grid(type.substr(1))) ||
        type == "Collection" || type == "vtkMultiBlockDataSet" || type == "vtkPartitionedDataSet") {
        return;
    }
    const bool unstructured = type.ends_with("UnstructuredGrid") || type.ends_with("PolyData");
    reject_at(file.name(),
              fmt::format("VTK data of type '{}' {}is not supported; resample it to an image "
                          "(.vti) or a rectilinear grid (.vtr)",
                          excerpt(type), unstructured ? "is an unstructured grid, which " : ""));
}

/// The file that an element names, relative to the file that holds the element.
std::string listed_file(const VtkXmlFile& file, pugi::xml_node node, std::string_view name) {
    std::string relative(trim(name));
    std::ranges::replace(relative, '\\', '/');
    const fs::path path = fs::path(file.name()).parent_path() / relative;
    std::error_code error;
    if (!exists(path, error)) {
        const std::string extension = lower(path.extension().string());
        const bool unstructured = extension.ends_with("vtu") || extension.ends_with("vtp");
        file.reject(node, fmt::format("the file '{}' that it lists is missing{}", path.string(),
                                      unstructured ? "; it would be an unstructured grid, which "
                                                     "is not supported"
                                                   : ""));
    }
    return path;
}

struct Extent {
    std::array<double, 3> first = {};
    Counts points = {};
};

/// Nothing for the empty piece that a process without any points writes.
std::optional<Extent> read_extent(const VtkXmlFile& file, pugi::xml_node piece) {
    const std::vector<double> ends = file.numbers(piece, "Extent", 6);
    Extent extent;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double count = ends[2 * axis + 1] - ends[2 * axis] + 1;
        if (count < 1) {
            return std::nullopt;
        }
        extent.first.at(axis) = ends[2 * axis];
        extent.points.at(axis) = static_cast<std::size_t>(std::min(count, 1e18));
    }
    return extent;
}

/// A piece that is missing at the edge of the grid leaves no hole, so it must be looked for.
void require_whole_extent(const VtkXmlFile& file) {
    const pugi::xml_node grid = file.data_set();
    if (!grid.attribute("WholeExtent")) {
        return;
    }
    const std::vector<double> whole = file.numbers(grid, "WholeExtent", 6);
    std::array<bool, 6> reached = {};
    for (const pugi::xml_node piece : grid.children("Piece")) {
        const std::vector<double> own = file.numbers(piece, "Extent", 6, whole);
        for (std::size_t i = 0; i < 6; ++i) {
            reached.at(i) = reached.at(i) || (i % 2 == 0 ? own[i] <= whole[i] : own[i] >= whole[i]);
        }
    }
    if (std::ranges::count(reached, false) > 0) {
        file.reject(grid, "the pieces do not cover the WholeExtent; one is missing");
    }
}

Grid image_grid(const VtkXmlFile& file, const Extent& extent) {
    const pugi::xml_node image = file.data_set();
    const auto origin = file.numbers(image, "Origin", 3, {0, 0, 0});
    const auto spacing = file.numbers(image, "Spacing", 3, {1, 1, 1});
    const auto direction = file.numbers(image, "Direction", 9, {1, 0, 0, 0, 1, 0, 0, 0, 1});
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (std::abs(std::abs(direction[4 * axis]) - 1) > 1e-9) {
            file.reject(image, "the image is rotated by its Direction, which is not supported");
        }
        const double step = spacing[axis] * direction[4 * axis];
        grid.axes.at(axis) = evenly_spaced(extent.points.at(axis),
                                           origin[axis] + extent.first.at(axis) * step, step);
    }
    return grid;
}

std::vector<double> read_coordinates(const VtkXmlFile& file, pugi::xml_node piece,
                                     pugi::xml_node array, std::size_t tuples,
                                     std::size_t components) {
    if (!array || file.describe(array).components != components) {
        file.reject(piece, "the coordinates of this piece are missing or misshapen");
    }
    return file.read(array, tuples).values;
}

Grid rectilinear_grid(const VtkXmlFile& file, pugi::xml_node piece, const Counts& points) {
    Grid grid;
    pugi::xml_node array = piece.child("Coordinates").child("DataArray");
    for (std::size_t axis = 0; axis < 3; ++axis) {
        grid.axes.at(axis) = read_coordinates(file, piece, array, points.at(axis), 1);
        array = array.next_sibling("DataArray");
    }
    return grid;
}

/// Gathers the pieces of one snapshot, through any files that list others.
class Loader {
public:
    explicit Loader(const Request& request) : request_(request) {}

    void load(const std::string& name, std::size_t depth) {
        if (depth > limits::index_depth) {
            reject_at(name, fmt::format("files list each other in a loop, or more deeply than the "
                                        "limit of {}",
                                        limits::index_depth));
        }
        InputFile input = request_.open(name);
        if (!vtk_xml_format().recognises(input.peek(1024))) {
            reject_at(name, input.size() == 0 ? "the file is empty" : "this is not VTK XML");
        }
        const VtkXmlFile file(input);
        require_supported(file);
        if (!is_grid(file.type())) {
            require_whole_extent(file);
            load_listed(file, file.data_set(), depth, 0);
            return;
        }
        for (const pugi::xml_node piece : file.data_set().children("Piece")) {
            load_piece(file, piece);
        }
    }

    Pieces take() { return std::move(pieces_); }

private:
    void count_part(const VtkXmlFile& file, pugi::xml_node node) {
        if (++parts_ > 2 * limits::pieces) { // a piece counts where it is listed and where it is
            file.reject(node, fmt::format("more pieces than the limit of {}", limits::pieces));
        }
    }

    void load_listed(const VtkXmlFile& file, pugi::xml_node parent, std::size_t depth,
                     std::size_t nesting) {
        if (nesting > limits::nesting) {
            file.reject(parent, fmt::format("blocks are nested more deeply than the limit of {}",
                                            limits::nesting));
        }
        for (const pugi::xml_node node : parent.children()) {
            const std::string_view name =
                node.attribute("file").as_string(node.attribute("Source").value());
            if (!name.empty()) {
                count_part(file, node);
                load(listed_file(file, node, name), depth + 1);
            }
            load_listed(file, node, depth, nesting + 1);
        }
    }

    std::vector<Array> read_arrays(const VtkXmlFile& file, pugi::xml_node data,
                                   std::size_t tuples) {
        std::vector<Array> arrays;
        for (const pugi::xml_node node : data.children("DataArray")) {
            if (arrays.size() == limits::arrays) {
                file.reject(node, fmt::format("more arrays than the limit of {}", limits::arrays));
            }
            arrays.push_back(file.describe(node));
            if (request_.selection.wants(arrays.back().name) &&
                !same_name(node.attribute("type").value(), "String")) {
                values_ += tuples * arrays.back().components;
                if (values_ > limits::values) {
                    file.reject(node, fmt::format("the snapshot has more values than the limit of "
                                                  "{}",
                                                  limits::values));
                }
                arrays.back() = file.read(node, tuples);
            }
        }
        return arrays;
    }

    void load_piece(const VtkXmlFile& file, pugi::xml_node piece) {
        count_part(file, piece);
        const std::optional<Extent> extent = read_extent(file, piece);
        if (!extent) {
            return;
        }
        const Counts& counts = extent->points;
        const std::size_t points = point_count(counts, file.size(), file.name());
        points_ = checked_size({points_ + points}, file.name());
        GridArrays arrays = {read_arrays(file, piece.child("PointData"), points),
                             read_arrays(file, piece.child("CellData"), cell_count(counts))};
        if (arrays.on_points.empty() && arrays.on_cells.empty()) {
            return;
        }
        Pieces added;
        if (file.type() == "StructuredGrid") {
            const pugi::xml_node array = piece.child("Points").child("DataArray");
            added = curvilinear_pieces(
                counts, split_coordinates(read_coordinates(file, piece, array, points, 3)),
                std::move(arrays), file.name());
        } else {
            added = rectilinear_pieces(file.type() == "ImageData"
                                           ? image_grid(file, *extent)
                                           : rectilinear_grid(file, piece, counts),
                                       std::move(arrays), file.name());
        }
        // An extent that starts just below zero is how OpenLB and others write their ghosts.
        const double first = extent->first[0];
        added[0].likely_ghost_layers = first < 0 && first >= -3 ? static_cast<int>(-first) : 0;
        std::ranges::move(added, std::back_inserter(pieces_));
    }

    const Request& request_;
    Pieces pieces_;
    std::size_t parts_ = 0;
    std::size_t points_ = 0;
    std::size_t values_ = 0;
};

Frame frame_of(const std::optional<Time>& time, std::vector<std::string> files,
               const Request& request) {
    return {time, [&request, names = std::move(files)] {
                Loader loader(request);
                for (const std::string& name : names) {
                    loader.load(name, 1);
                }
                return loader.take();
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

std::vector<Frame> open(InputFile& input, const Request& request) {
    const VtkXmlFile file(input);
    require_supported(file);
    require_own_coordinates(request.spec, file.name());
    if (file.type() == "Collection") {
        return open_collection(file, request);
    }
    return {frame_of(field_time(file, request.spec), {file.name()}, request)};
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
