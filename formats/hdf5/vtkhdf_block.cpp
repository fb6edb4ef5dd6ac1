#include "hdf5/vtkhdf_block.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// So many rows of a dataset, each of `width` values.
Array read_rows(const Hdf5Object& dataset, std::size_t first, std::size_t rows, std::size_t width) {
    const Shape shape = dataset.required_shape();
    if (shape.empty() || element_count({shape.begin() + 1, shape.end()}) != width) {
        reject_at(dataset.place(),
                  fmt::format("its shape is ({}), but each row must have {} values",
                              fmt::join(shape, ", "), width));
    }
    return dataset.read(Slab::rows(shape, 0, first, rows));
}

Shape read_counts(const Hdf5Object& dataset, std::size_t first, std::size_t rows) {
    Shape counts;
    for (const double value : read_rows(dataset, first, rows, 1).values) {
        if (!(value >= 0 && value < 1e15)) {
            reject_at(dataset.place(), fmt::format("{} is not a count", value));
        }
        counts.push_back(static_cast<std::size_t>(value));
    }
    return counts;
}

} // namespace

VtkHdfBlock::VtkHdfBlock(const Hdf5Object& group, std::size_t step, const Selection& selection)
    : group_(group), steps_(group.find("Steps")), step_(step) {
    const std::string type = group.text_attribute("Type");
    // Version 1.0 states no type.
    if (type == "ImageData" || (type.empty() && group.attribute("WholeExtent", 6))) {
        take_image();
    } else if (type == "UnstructuredGrid" || type.empty()) {
        take_partitions();
    } else {
        reject_at(group.place(),
                  fmt::format("VTKHDF of the type '{}' is not supported; write ImageData or an "
                              "UnstructuredGrid",
                              excerpt(type)));
    }
    take_fields(false, selection);
    take_fields(true, selection);
}

std::optional<std::size_t> VtkHdfBlock::at_step(const std::string& name) const {
    const std::optional<Hdf5Object> list = steps_ ? steps_->find(name) : std::nullopt;
    return list ? std::optional(read_counts(*list, step_, 1)[0]) : std::nullopt;
}

std::vector<double> VtkHdfBlock::attribute(const std::string& name,
                                           std::vector<double> usual) const {
    if (std::ranges::count(group_.attribute_names(), name) == 0 && name != "WholeExtent") {
        return usual;
    }
    const std::optional<Array> own = group_.attribute(name, usual.size());
    if (!own || own->values.size() != usual.size()) {
        reject_at(group_.place(),
                  fmt::format("its attribute {} must be {} numbers", name, usual.size()));
    }
    return own->values;
}

void VtkHdfBlock::take_image() {
    const std::vector<double> ends = attribute("WholeExtent", std::vector<double>(6));
    Counts counts = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double count = ends[2 * axis + 1] - ends[2 * axis] + 1;
        counts.at(axis) = count >= 1 ? static_cast<std::size_t>(std::min(count, 1e18)) : 0;
        first_.push_back(ends[2 * axis]);
    }
    const std::size_t points = checked_size({counts.begin(), counts.end()}, group_.place());
    partitions_ = {{points, cell_count(counts)}};
    counts_ = counts;
}

void VtkHdfBlock::take_partitions() {
    const Hdf5Object sizes = group_.at("NumberOfPoints");
    std::size_t count = element_count(sizes.required_shape());
    if (steps_) {
        const std::size_t steps = element_count(steps_->at("Values").required_shape());
        const std::size_t usual = std::max<std::size_t>(count / std::max<std::size_t>(steps, 1), 1);
        const std::optional<std::size_t> stated = at_step("NumberOfParts");
        if (!stated && count != usual * steps && count != 1) {
            reject_at(steps_->place(), "it has no 'NumberOfParts', which the steps differ in");
        }
        first_partition_ = at_step("PartOffsets").value_or(count == 1 ? 0 : step_ * usual);
        count = stated.value_or(usual);
        const auto offset = [&](const char* name) {
            return read_counts(steps_->at(name), step_, 1)[0];
        };
        start_ = {offset("PointOffsets"), offset("CellOffsets"), offset("ConnectivityIdOffsets")};
    }
    require_piece_limit(count, sizes.place());
    const Shape points = read_counts(sizes, first_partition_, count);
    const Shape cells = read_counts(group_.at("NumberOfCells"), first_partition_, count);
    const Shape ids = read_counts(group_.at("NumberOfConnectivityIds"), first_partition_, count);
    for (std::size_t i = 0; i < count; ++i) {
        partitions_.push_back({points[i], cells[i], ids[i]});
    }
}

/// The indices are the time, z, y, x and the component. Those of length 1 may be left out.
std::size_t VtkHdfBlock::image_components(const Hdf5Object& dataset, bool on_cells) const {
    Shape shape = dataset.required_shape();
    shape.erase(shape.begin(), shape.begin() + (steps_ && !shape.empty() ? 1 : 0));
    Shape wanted;
    for (const std::size_t count : counts_.value_or(Counts{})) {
        wanted.insert(wanted.begin(), count - (on_cells && count > 1 ? 1 : 0));
    }
    const Shape stated = shape;
    std::erase(shape, 1);
    std::erase(wanted, 1);
    const std::size_t width = shape.size() == wanted.size() + 1 ? shape.back() : 1;
    shape.resize(shape.size() - (width != 1 ? 1 : 0));
    if (shape != wanted) {
        reject_at(dataset.place(),
                  fmt::format("its shape is ({}), but the WholeExtent calls for ({}), in the order "
                              "z, y, x",
                              fmt::join(stated, ", "), fmt::join(wanted, ", ")));
    }
    return width;
}

void VtkHdfBlock::take_fields(bool on_cells, const Selection& selection) {
    const std::string kind = on_cells ? "CellData" : "PointData";
    const std::optional<Hdf5Object> all = group_.find(kind);
    if (!all) {
        return;
    }
    for (const Hdf5Object::Link& link : all->links(false)) {
        if (fields_.size() == limits::arrays) {
            reject_at(all->place(),
                      fmt::format("more arrays than the limit of {}", limits::arrays));
        }
        Field field = {{valid_utf8(link.path)}, on_cells};
        if (selection.wants(field.array.name)) {
            const Hdf5Object dataset = all->at(link.path);
            const std::optional<Shape> shape = dataset.shape();
            if (!shape || shape->empty()) {
                continue;
            }
            const std::size_t width = counts_ ? image_components(dataset, on_cells)
                                              : element_count({shape->begin() + 1, shape->end()});
            if (width == 0 || width > limits::arrays) {
                reject_at(dataset.place(),
                          fmt::format("its components are not from 1 to the limit of {}",
                                      limits::arrays));
            }
            field.array.components = width;
            field.dataset = dataset;
            const std::size_t usual = counts_ ? step_ : on_cells ? start_.cells : start_.points;
            field.first_row = at_step(kind + "Offsets/" + link.path).value_or(usual);
        }
        fields_.push_back(std::move(field));
    }
}

void VtkHdfBlock::count(Tally& tally) const {
    const std::string place = group_.place();
    for (const Partition& own : partitions_) {
        tally.add_piece(own.points, place);
        tally.add_values(counts_ ? 0 : 3 * own.points + own.ids + own.cells, place);
        for (const Field& field : fields_) {
            const std::size_t tuples = field.on_cells ? own.cells : own.points;
            tally.add_values(field.dataset ? tuples * field.array.components : 0, place);
        }
    }
}

GridPart VtkHdfBlock::read_image() const {
    GridPart part = {{group_.place()}, counts_};
    for (const Field& field : fields_) {
        Array array = field.array;
        if (field.dataset) {
            const Shape shape = field.dataset->required_shape();
            Array read = field.dataset->locate(steps_ ? Slab::rows(shape, 0, field.first_row, 1)
                                                      : Slab(shape));
            array.run = std::move(read.run);
            array.values = std::move(read.values);
            array.precision = read.precision;
        }
        GridArrays& arrays = part.mesh.arrays;
        (field.on_cells ? arrays.on_cells : arrays.on_points).push_back(std::move(array));
    }
    part.grid = image_points(counts_.value_or(Counts{}), first_, attribute("Origin", {0, 0, 0}),
                             attribute("Spacing", {1, 1, 1}),
                             attribute("Direction", {1, 0, 0, 0, 1, 0, 0, 0, 1}), group_.place());
    return part;
}

void VtkHdfBlock::read_into(GridParts& parts) const {
    if (counts_) {
        parts.add(read_image());
        return;
    }
    Partition before;
    for (std::size_t i = 0; i < partitions_.size(); ++i) {
        const Partition& own = partitions_[i];
        const std::size_t first_cell = start_.cells + before.cells;
        Mesh mesh = {group_.place()};
        mesh.points =
            read_rows(group_.at("Points"), start_.points + before.points, own.points, 3).values;
        mesh.connectivity =
            read_rows(group_.at("Connectivity"), start_.ids + before.ids, own.ids, 1).values;
        mesh.cell_types = read_rows(group_.at("Types"), first_cell, own.cells, 1).values;
        // Each partition has one offset more than it has cells, and the first is 0.
        mesh.cell_ends =
            read_rows(group_.at("Offsets"), first_cell + first_partition_ + i + 1, own.cells, 1)
                .values;
        if (own.cells > 0 && mesh.cell_ends.back() != static_cast<double>(own.ids)) {
            reject_at(mesh.place, "the Offsets do not fit the NumberOfConnectivityIds");
        }
        for (const Field& field : fields_) {
            Array array = field.array;
            if (field.dataset) {
                Array read =
                    read_rows(*field.dataset,
                              field.first_row + (field.on_cells ? before.cells : before.points),
                              field.on_cells ? own.cells : own.points, array.components);
                array.values = std::move(read.values);
                array.precision = read.precision;
            }
            (field.on_cells ? mesh.arrays.on_cells : mesh.arrays.on_points)
                .push_back(std::move(array));
        }
        if (own.points > 0) {
            parts.add({std::move(mesh)});
        }
        before = {before.points + own.points, before.cells + own.cells, before.ids + own.ids};
    }
}

} // namespace phasecheck::readers
