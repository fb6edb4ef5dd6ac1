#include "meshes/lattice_mesh.hpp"

#include "meshes/cells.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace phasecheck::readers {
namespace {

using RowList = std::vector<std::size_t>;

/// Finds coordinates on an axis. Points mostly come in order, so it first looks where it last was.
class AxisFinder {
public:
    explicit AxisFinder(const std::vector<double>& axis) : axis_(&axis) {}

    std::size_t operator()(double x) {
        const std::vector<double>& axis = *axis_;
        if (x != axis[last_]) {
            const bool next = last_ + 1 < axis.size() && x == axis[last_ + 1];
            last_ = next ? last_ + 1 : coordinate_index(axis, x);
        }
        return last_;
    }

private:
    const std::vector<double>* axis_;
    std::size_t last_ = 0;
};

RowList point_places(const Mesh& mesh, const Grid& grid) {
    AxisFinder x(grid.axes[0]);
    AxisFinder y(grid.axes[1]);
    AxisFinder z(grid.axes[2]);
    RowList places(mesh.points.size() / 3);
    for (std::size_t i = 0; i < places.size(); ++i) {
        const double* point = &mesh.points[3 * i];
        places[i] = grid.index(x(point[0]), y(point[1]), z(point[2]));
    }
    return places;
}

/// Where each cell lies among the lattice's own. Nothing unless each is one of those.
std::optional<RowList> cell_places(const Mesh& mesh, const Grid& grid, const RowList& of_points) {
    const auto cells_along = [&](std::size_t axis) {
        return std::max<std::size_t>(grid.count(axis) - 1, 1);
    };
    const std::vector<std::size_t> starts = cell_starts(mesh);
    RowList places;
    for (std::size_t cell = 0; cell + 1 < starts.size(); ++cell) {
        Counts low = {grid.count(0), grid.count(1), grid.count(2)};
        Counts high = {};
        for (std::size_t next = starts[cell]; next < starts[cell + 1]; ++next) {
            std::size_t place = of_points[static_cast<std::size_t>(mesh.connectivity[next])];
            for (std::size_t axis = 0; axis < 3; place /= grid.count(axis++)) {
                low[axis] = std::min(low[axis], place % grid.count(axis));
                high[axis] = std::max(high[axis], place % grid.count(axis));
            }
        }
        std::size_t of_a_box = 1;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t width = grid.count(axis) > 1 ? 1 : 0;
            of_a_box *= high[axis] == low[axis] + width ? 1 + width : 0;
        }
        if (starts[cell + 1] - starts[cell] != of_a_box) {
            return std::nullopt;
        }
        places.push_back(low[0] + cells_along(0) * (low[1] + cells_along(1) * low[2]));
    }
    return places;
}

/// The row that gives each place its values. Copies must agree, unless VTK marks them as ghosts;
/// one that is not finite prevails. Nothing if they do not, or if a place has no row.
std::optional<RowList> sources_of(const std::vector<Array>& arrays, const RowList& places,
                                  std::size_t size) {
    const auto marks = std::ranges::find_if(arrays, is_ghost_type);
    const auto is_ghost = [&](std::size_t row) {
        return marks != arrays.end() && row < marks->values.size() && marks->values[row] != 0;
    };
    RowList sources(size, places.size());
    for (std::size_t row = 0; row < places.size(); ++row) {
        std::size_t& held = sources[places[row]];
        if (held == places.size() || (is_ghost(held) && !is_ghost(row))) {
            held = row;
            continue;
        }
        for (auto array = arrays.begin(); array != arrays.end() && !is_ghost(row); ++array) {
            for (std::size_t c = 0; !array->values.empty() && c < array->components; ++c) {
                const double kept = array->values[held * array->components + c];
                const double value = array->values[row * array->components + c];
                if (std::isfinite(kept) && !std::isfinite(value)) {
                    held = row;
                } else if (std::abs(value - kept) > 1e-5 * std::abs(kept) + 1e-14) {
                    return std::nullopt;
                }
            }
        }
    }
    return std::ranges::count(sources, places.size()) == 0 ? std::optional(std::move(sources))
                                                           : std::nullopt;
}

void reorder(std::vector<Array>& arrays, const RowList& sources) {
    const bool in_order = std::ranges::is_sorted(sources);
    for (Array& array : arrays) {
        const std::size_t width = array.components;
        if (array.values.empty() || (in_order && array.values.size() == sources.size() * width)) {
            continue;
        }
        std::vector<double> placed(sources.size() * width);
        for (std::size_t place = 0; place < sources.size(); ++place) {
            std::copy_n(&array.values[sources[place] * width], width, &placed[place * width]);
        }
        array.values = std::move(placed);
    }
}

/// The grid through the first `count` values, unless it has more nodes than the mesh has points.
std::optional<Grid> grid_through_first(const std::vector<double>& points, std::size_t count,
                                       double tolerance) {
    Grid grid;
    double size = 3;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::set<double> seen = {points[axis]};
        auto last = seen.begin();
        for (std::size_t i = axis; i < std::min(count, points.size()); i += 3) {
            if (points[i] != *last && (++last == seen.end() || points[i] != *last)) {
                last = seen.insert(points[i]).first;
            }
        }
        grid.axes.at(axis) = distinct_coordinates({seen.begin(), seen.end()}, tolerance);
        size *= static_cast<double>(grid.count(axis));
        if (size > static_cast<double>(points.size())) {
            return std::nullopt;
        }
    }
    return grid;
}

} // namespace

std::optional<Grid> lattice_through(const std::vector<double>& points, double tolerance) {
    // A few points of an irregular mesh already span too large a grid.
    constexpr std::size_t a_few = 30'000;
    return grid_through_first(points, a_few, tolerance)
               ? grid_through_first(points, points.size(), tolerance)
               : std::nullopt;
}

std::optional<GridArrays> on_lattice(Mesh& mesh, const Grid& lattice, const Request& request) {
    const RowList places = point_places(mesh, lattice);
    const std::optional<RowList> of_points =
        sources_of(mesh.arrays.on_points, places, lattice.size());
    if (!of_points) {
        return std::nullopt;
    }
    std::vector<Array>& on_cells = mesh.arrays.on_cells;
    if (std::ranges::none_of(on_cells, is_field)) {
        std::erase_if(on_cells, [](const Array& array) { return !array.values.empty(); });
    } else {
        const std::optional<RowList> boxes = cell_places(mesh, lattice, places);
        const std::optional<RowList> of_cells =
            boxes ? sources_of(on_cells, *boxes, centres_of(lattice).size()) : std::nullopt;
        if (of_cells) {
            reorder(on_cells, *of_cells);
        } else if (!request.on_left_out || mesh.arrays.on_points.empty()) {
            return std::nullopt; // a description shows the values in any order
        }
    }
    reorder(mesh.arrays.on_points, *of_points);
    return std::move(mesh.arrays);
}

} // namespace phasecheck::readers
