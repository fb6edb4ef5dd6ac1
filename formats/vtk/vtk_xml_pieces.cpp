#include "vtk/vtk_xml_pieces.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/mesh.hpp"
#include "vtk/vtk_xml_kinds.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

std::vector<pugi::xml_node> arrays_at(pugi::xml_node parent, std::size_t step) {
    std::vector<pugi::xml_node> arrays;
    for (const pugi::xml_node node : parent.children("DataArray")) {
        std::string_view steps = trim(node.attribute("TimeStep").value());
        bool belongs = steps.empty();
        while (!belongs && !steps.empty()) {
            belongs = take_word(steps) == std::to_string(step);
        }
        if (belongs) {
            arrays.push_back(node);
        }
    }
    return arrays;
}

pugi::xml_node cell_array(pugi::xml_node piece, const char* name) {
    return piece.child("Cells").find_child_by_attribute("DataArray", "Name", name);
}

std::size_t stated_count(const VtkXmlFile& file, pugi::xml_node piece, const char* attribute) {
    const double count = file.numbers(piece, attribute, 1, {0})[0];
    return count < 1 ? 0
                     : checked_size({static_cast<std::size_t>(std::min(count, 1e18))}, file.name());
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

/// Gathers the pieces of one snapshot, through any files that list others.
class Loader {
public:
    Loader(const Request& request, std::optional<std::size_t> step, bool has_one_file)
        : request_(request), step_(step), has_one_file_(has_one_file) {}

    void load(const std::string& name, std::size_t depth) {
        InputFile input = open_listed(name, depth, request_);
        const VtkXmlFile file(input);
        require_supported(file);
        if (!is_grid(file.type())) {
            require_whole_extent(file);
            std::vector<pugi::xml_node> entries;
            find_entries(file, file.data_set(), 0, entries);
            require_piece_limit(entries.size(), name);
            listed_ += entries.size();
            require_piece_limit(listed_ / limits::index_depth, name); // lists of empty lists
            for (const pugi::xml_node entry : entries) {
                load(listed_file(file, entry, listed_name(entry)), depth + 1);
            }
            return;
        }
        if (!step_ && time_values(file).size() > 1) {
            reject_at(name, "this file holds several times, so name it in 'files' itself");
        }
        for (const pugi::xml_node piece : file.data_set().children("Piece")) {
            count_towards_limits(file, piece);
        }
        for (const pugi::xml_node piece : file.data_set().children("Piece")) {
            const bool is_alone = has_one_file_ && listed_ == depth - 1 && parts_ == 1;
            if (file.type() != "UnstructuredGrid") {
                load_piece(file, piece);
            } else if (!is_alone || !load_ordered_mesh(file, piece)) {
                load_mesh(file, piece);
            }
        }
    }

    Pieces take() {
        if (mesh_) {
            std::ranges::move(mesh_pieces(*std::move(mesh_), request_),
                              std::back_inserter(pieces_));
        }
        return std::move(pieces_);
    }

private:
    static void find_entries(const VtkXmlFile& file, pugi::xml_node parent, std::size_t nesting,
                             std::vector<pugi::xml_node>& entries) {
        if (nesting > limits::nesting) {
            file.reject(parent, fmt::format("blocks are nested more deeply than the limit of {}",
                                            limits::nesting));
        }
        for (const pugi::xml_node node : parent.children()) {
            if (!listed_name(node).empty()) {
                entries.push_back(node);
            }
            find_entries(file, node, nesting + 1, entries);
        }
    }

    std::vector<pugi::xml_node> arrays_in(pugi::xml_node piece, const char* group) const {
        return arrays_at(piece.child(group), step_.value_or(0));
    }

    bool is_wanted(const VtkXmlFile& file, pugi::xml_node array) const {
        const std::string_view type = array.attribute("type").value();
        return request_.selection.wants(file.describe(array).name) && !same_name(type, "String") &&
               !same_name(type, "Bit");
    }

    void count_towards_limits(const VtkXmlFile& file, pugi::xml_node piece) {
        require_piece_limit(++parts_, file.name());
        std::size_t points = 0;
        std::size_t cells = 0;
        if (file.type() == "UnstructuredGrid") {
            points = stated_count(file, piece, "NumberOfPoints");
            cells = stated_count(file, piece, "NumberOfCells");
        } else if (const std::optional<Extent> extent = read_extent(file, piece)) {
            points = point_count(extent->points, file.size(), file.name());
            cells = cell_count(extent->points);
        }
        points_ = points == 0 ? points_ : checked_size({points_ + points}, file.name());
        for (const bool on_cells : {false, true}) {
            const std::vector<pugi::xml_node> arrays =
                arrays_in(piece, on_cells ? "CellData" : "PointData");
            if (arrays.size() > limits::arrays) {
                file.reject(piece, fmt::format("more arrays than the limit of {}", limits::arrays));
            }
            for (const pugi::xml_node array : arrays) {
                values_ += is_wanted(file, array)
                               ? (on_cells ? cells : points) * file.describe(array).components
                               : 0;
            }
        }
        require_value_limit(values_, file.name());
    }

    std::vector<Array> read_arrays(const VtkXmlFile& file, pugi::xml_node piece, const char* group,
                                   std::size_t tuples) const {
        std::vector<Array> arrays;
        for (const pugi::xml_node node : arrays_in(piece, group)) {
            arrays.push_back(is_wanted(file, node) && tuples > 0 ? file.locate(node, tuples)
                                                                 : file.describe(node));
        }
        return arrays;
    }

    std::vector<double> read_coordinates(const VtkXmlFile& file, pugi::xml_node piece,
                                         const char* group, std::size_t index, std::size_t tuples,
                                         std::size_t components) const {
        const std::vector<pugi::xml_node> arrays = arrays_in(piece, group);
        if (index >= arrays.size() || file.describe(arrays[index]).components != components) {
            file.reject(piece, "the coordinates of this piece are missing or misshapen");
        }
        return file.read(arrays[index], tuples).values;
    }

    void read_cells(const VtkXmlFile& file, pugi::xml_node piece, std::size_t cells, Mesh& mesh) {
        const auto read = [&](const char* name, std::size_t count) {
            const pugi::xml_node node = cell_array(piece, name);
            if (!node || file.describe(node).components != 1) {
                file.reject(piece,
                            fmt::format("the cells' array '{}' is missing or misshapen", name));
            }
            values_ += count;
            require_value_limit(values_, file.name());
            return file.read(node, count).values;
        };
        mesh.cell_ends = read("offsets", cells);
        if (cell_array(piece, "types")) {
            mesh.cell_types = read("types", cells);
        }
        const double last = mesh.cell_ends.back();
        mesh.connectivity =
            read("connectivity", last >= 1 ? static_cast<std::size_t>(std::min(last, 1e15)) : 1);
    }

    /// False, with nothing loaded, unless the piece is a lattice whose arrays can stay in the file.
    bool load_ordered_mesh(const VtkXmlFile& file, pugi::xml_node piece) {
        const auto is_binary = [&](pugi::xml_node array, std::size_t components) {
            const std::string_view format = trim(array.attribute("format").value());
            return !format.empty() && !same_name(format, "ascii") &&
                   file.describe(array).components == components;
        };
        const std::size_t points = stated_count(file, piece, "NumberOfPoints");
        const std::size_t cells = stated_count(file, piece, "NumberOfCells");
        const std::vector<pugi::xml_node> coordinates = arrays_in(piece, "Points");
        if (points == 0 || coordinates.empty() || !is_binary(coordinates[0], 3)) {
            return false;
        }
        const auto run_of = [&](pugi::xml_node array, std::size_t tuples) {
            return file.locate(array, tuples).run.value_or(StoredRun::holding({}));
        };
        StoredMesh mesh = {file.name(),
                           run_of(coordinates[0], points),
                           {read_arrays(file, piece, "PointData", points),
                            read_arrays(file, piece, "CellData", cells)}};
        const pugi::xml_node ends = cell_array(piece, "offsets");
        const pugi::xml_node nodes = cell_array(piece, "connectivity");
        if (std::ranges::any_of(mesh.arrays.on_cells, &Array::has_values) && is_binary(ends, 1) &&
            is_binary(nodes, 1)) {
            mesh.cell_ends = run_of(ends, cells);
            mesh.connectivity = [&](std::size_t count) { return run_of(nodes, count); };
        }
        std::optional<Pieces> found = ordered_mesh_pieces(std::move(mesh), request_);
        if (!found) {
            return false;
        }
        pieces_ = *std::move(found);
        return true;
    }

    /// A partition may have any outline, so all of them form one mesh.
    void load_mesh(const VtkXmlFile& file, pugi::xml_node piece) {
        const std::size_t points = stated_count(file, piece, "NumberOfPoints");
        const std::size_t cells = stated_count(file, piece, "NumberOfCells");
        if (points == 0) {
            return;
        }
        Mesh mesh = {file.name()};
        mesh.points = read_coordinates(file, piece, "Points", 0, points, 3);
        mesh.arrays.on_points = read_arrays(file, piece, "PointData", points);
        mesh.arrays.on_cells = read_arrays(file, piece, "CellData", cells);
        load_values(mesh.arrays.on_points);
        load_values(mesh.arrays.on_cells);
        mesh.cells_were_skipped = !request_.meshes->needs_cells &&
                                  std::ranges::all_of(mesh.arrays.on_cells, [](const Array& array) {
                                      return array.values.empty();
                                  });
        if (cells > 0 && piece.child("Cells") && !mesh.cells_were_skipped) {
            read_cells(file, piece, cells, mesh);
        }
        if (mesh_) {
            mesh_->append(mesh);
        } else {
            mesh_ = std::move(mesh);
        }
    }

    void load_piece(const VtkXmlFile& file, pugi::xml_node piece) {
        const std::optional<Extent> extent = read_extent(file, piece);
        if (!extent) {
            return;
        }
        const Counts& counts = extent->points;
        const std::size_t points = counts[0] * counts[1] * counts[2];
        GridArrays arrays = {read_arrays(file, piece, "PointData", points),
                             read_arrays(file, piece, "CellData", cell_count(counts))};
        if (arrays.on_points.empty() && arrays.on_cells.empty()) {
            return;
        }
        Pieces added;
        if (file.type() == "StructuredGrid") {
            added = curvilinear_pieces(
                counts, split_coordinates(read_coordinates(file, piece, "Points", 0, points, 3)),
                std::move(arrays), file.name());
        } else if (file.type() == "ImageData") {
            added = rectilinear_pieces(image_grid(file, *extent), std::move(arrays), file.name());
        } else {
            Grid grid;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                grid.axes.at(axis) =
                    read_coordinates(file, piece, "Coordinates", axis, counts.at(axis), 1);
            }
            added = rectilinear_pieces(std::move(grid), std::move(arrays), file.name());
        }
        // An extent that starts just below zero is how OpenLB and others write their ghosts.
        const double first = extent->first[0];
        added[0].likely_ghost_layers = first < 0 && first >= -3 ? static_cast<int>(-first) : 0;
        std::ranges::move(added, std::back_inserter(pieces_));
    }

    const Request& request_;
    std::optional<std::size_t> step_;
    bool has_one_file_;
    Pieces pieces_;
    std::optional<Mesh> mesh_;
    std::size_t listed_ = 0;
    std::size_t parts_ = 0;
    std::size_t points_ = 0;
    std::size_t values_ = 0;
};

} // namespace

Pieces load_xml_pieces(const std::vector<std::string>& files, std::optional<std::size_t> step,
                       const Request& request) {
    const auto load = [&] {
        Loader loader(request, step, files.size() == 1);
        for (const std::string& name : files) {
            loader.load(name, 1);
        }
        return loader.take();
    };
    const bool with_cells = request.meshes->needs_cells;
    Pieces pieces = load();
    if (request.meshes->needs_cells != with_cells) {
        pieces = load();
    }
    return pieces;
}

} // namespace phasecheck::readers
