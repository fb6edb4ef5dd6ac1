#include "pieces/bare_array.hpp"

#include "phasecheck/formats/limits.hpp"
#include "pieces/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

Shape long_indices(Shape shape) {
    std::erase(shape, 1);
    return shape;
}

struct Index {
    std::size_t count = 1;
    std::size_t stride = 0;
};

/// For x, y, z and the component.
std::array<Index, 4> spatial_indices(const Shape& shape, const std::string& letters) {
    std::array<Index, 4> indices;
    std::size_t stride = 1;
    for (std::size_t i = shape.size(); i-- > 0;) {
        if (const std::size_t axis = std::string_view("xyzc").find(letters[i]); axis < 4) {
            indices.at(axis) = {shape[i], stride};
            stride *= shape[i];
        }
    }
    return indices;
}

} // namespace

std::string usual_axes(const Shape& shape) {
    const std::size_t count = long_indices(shape).size();
    return count < 2 || count > 4 ? "" : std::string("tzyx").substr(4 - count);
}

std::string axis_letters(const Shape& shape, const std::string& axes, const std::string& place) {
    const Shape used = long_indices(shape);
    std::string stated = axes.empty() ? "x" : axes;
    if (stated.size() > shape.size()) {
        std::erase(stated, 'c'); // the density, beside files that hold a vector
    }
    if (stated.size() < used.size() || stated.size() > std::max<std::size_t>(shape.size(), 1)) {
        reject_at(place,
                  fmt::format("these are {} values without coordinates, so 'axes' must say "
                              "what each index runs along, such as axes = \"{}\" (t is "
                              "time, c the component). If this is a table, name its "
                              "'columns' instead",
                              fmt::join(used, " x "), used.size() < 2 ? "x" : usual_axes(shape)));
    }
    // Letters go to the long indices, and any that are left to the last of the others.
    std::size_t spare = stated.size() - used.size();
    std::size_t next = stated.size();
    std::string letters(shape.size(), '-');
    for (std::size_t i = shape.size(); i-- > 0;) {
        if (shape[i] != 1 || spare > 0) {
            spare -= shape[i] == 1 ? 1 : 0;
            letters[i] = stated[--next];
        }
    }
    return letters;
}

Grid stated_grid(const Counts& points, const OutputSpec& spec, const std::string& place) {
    if (spec.spacing.empty() && spec.length_scale == 1) {
        reject_at(place, "the file has no coordinates that can be recognised: set 'spacing' to the "
                         "distance between points (1 in lattice units), or 'x' to a column");
    }
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t own = spec.spacing.size() == 1 ? 0 : axis;
        if (!spec.spacing.empty() && own >= spec.spacing.size() && points.at(axis) > 1) {
            reject_at(place, "'spacing' needs one value, or one for each axis");
        }
        grid.axes.at(axis) =
            evenly_spaced(points.at(axis), axis < spec.origin.size() ? spec.origin[axis] : 0,
                          own < spec.spacing.size() ? spec.spacing[own] : 1);
    }
    return rectilinear_pieces(std::move(grid), {}, place)[0].grid;
}

void lay_out(Array& array, const Shape& shape, const std::string& letters) {
    const std::array<Index, 4> along = spatial_indices(shape, letters);
    array.components = along[3].count;
    array.lay_on({along[0].count, along[1].count, along[2].count},
                 std::array{along[0].stride, along[1].stride, along[2].stride, along[3].stride});
}

Piece bare_piece(Array stored, const Shape& shape, const std::string& letters,
                 const OutputSpec& spec, const std::string& place) {
    const std::array<Index, 4> along = spatial_indices(shape, letters);
    const std::size_t components = along[3].count;
    if (components > limits::arrays) {
        reject_at(place, fmt::format("more components than the limit of {}", limits::arrays));
    }
    const std::vector<std::string> names = column_names({}, components, spec, place);
    lay_out(stored, shape, letters);
    std::vector<Array> arrays;
    for (std::size_t c = 0; c < components; ++c) {
        arrays.push_back({.name = components == 1 && spec.columns.empty() ? "values" : names[c],
                          .number = c + 1,
                          .precision = stored.precision,
                          .boxes = one_component(stored.boxes, c)});
    }
    if (const CoordinateColumns columns = coordinate_columns(names, spec, place); columns.any()) {
        return columns.piece_of(std::move(arrays), place);
    }
    return {.place = place,
            .grid = stated_grid({along[0].count, along[1].count, along[2].count}, spec, place),
            .arrays = std::move(arrays),
            .unnamed = spec.columns.empty()};
}

} // namespace phasecheck::readers
