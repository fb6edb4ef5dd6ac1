#include "series/run_files.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/ghost_masks.hpp"
#include "pieces/merge.hpp"
#include "pieces/tally.hpp"
#include "stored/whole_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace phasecheck::readers {
namespace {

Selection selection_for(const OutputSpec& spec) {
    std::vector<std::string> names = mask_names();
    names.insert(names.end(), spec.velocity.begin(), spec.velocity.end());
    if (!spec.mask.empty()) {
        names.push_back(spec.mask);
    }
    for (const OutputSpec::Field& scalar : scalars_in_files(spec)) {
        if (scalar.array.empty()) {
            return Selection::everything();
        }
        names.push_back(scalar.array);
    }
    return Selection(names);
}

/// `spec`, for other files that are read as if this array were their density.
OutputSpec spec_apart(OutputSpec spec, const std::string& files, const std::string& array,
                      const std::vector<std::string>& velocity = {}) {
    spec.files = files;
    spec.density = array;
    spec.velocity = velocity;
    spec.fields.clear();
    spec.mask.clear();
    return spec;
}

bool same_points(const Grid& a, const Grid& b) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& own = a.axes.at(axis);
        const double slack = (own.back() - own.front()) / static_cast<double>(10 * own.size());
        const auto near = [&](double x, double y) {
            return own.size() == 1 || std::abs(x - y) <= slack;
        };
        if (!std::ranges::equal(own, b.axes.at(axis), near)) {
            return false;
        }
    }
    return true;
}

StoredBoxes boxes_of(const Component& component, const Piece& piece) {
    if (!component.array->has_values()) {
        reject_at(piece.place,
                  fmt::format("'{}' holds no numbers", excerpt(component.array->name)));
    }
    return component.boxes();
}

/// The axis along which a lone component lies: the grid's only one, or else x.
std::size_t lone_axis(const Grid& grid) {
    return grid.size() == 1               ? 0
           : grid.count(1) == grid.size() ? 1
           : grid.count(2) == grid.size() ? 2
                                          : 0;
}

/// Takes a whole vector if `axis` is empty, and else the component along it.
void take_velocity(const Piece& piece, const std::vector<Component>& found, const std::string& name,
                   std::optional<std::size_t> axis, RawSnapshot& raw) {
    if (found.size() > (axis ? 1 : 3)) {
        reject_at(piece.place, fmt::format("the velocity '{}' has {} components, which is too many",
                                           excerpt(name), found.size()));
    }
    // A lone `U:1` is the component that its name says, wherever the grid lies.
    const bool whole_vector = found.size() > 1 || found.at(0).array->components > 1;
    for (std::size_t i = 0; i < found.size(); ++i) {
        const std::size_t stored = found.size() > 1 ? i : found[i].index;
        const auto turned =
            std::ranges::find(piece.vector_order, stored) - piece.vector_order.begin();
        const std::size_t along = axis.value_or(whole_vector ? turned : lone_axis(piece.grid));
        raw.stored.at(velocity_field(along)).boxes = boxes_of(found[i], piece);
        raw.precisions.velocity.add(found[i].array->precision);
    }
}

} // namespace

bool RawSnapshot::is_held() const {
    return std::ranges::any_of(stored, [](const StoredField& field) {
        return std::ranges::any_of(field.boxes,
                                   [](const StoredBox& box) { return box.bytes->is_held(); });
    });
}

void RawSnapshot::move_values() {
    for (std::size_t i = 0; i < stored.size(); ++i) {
        read_whole({&stored[i], 1}, std::array{&numbered_field(snapshot, i)});
        stored[i] = {};
    }
}

std::string shape_of(const Grid& grid) {
    return fmt::format("{} x {} x {}", grid.count(0), grid.count(1), grid.count(2));
}

RunFiles::RunFiles(const OutputSpec& spec, const std::filesystem::path& folder,
                   const FileVisitor& on_open)
    : spec_(spec), scalars_(scalars_in_files(spec)) {
    OutputSpec main = spec;
    main.velocity.resize(spec.velocity_files.empty() ? spec.velocity.size() : 0);
    open(main, scalars_.front().name, folder, on_open);

    const bool by_component = spec.velocity_files.size() > 1;
    for (std::size_t i = 0; i < spec.velocity_files.size(); ++i) {
        std::vector<std::string> names = spec.velocity;
        if (by_component && names.size() > 1) {
            names = {spec.velocity.at(i)};
        }
        names.resize(std::max<std::size_t>(names.size(), 1));
        if (!spec.velocity_files[i].empty()) {
            const std::string not_empty = std::ranges::max(names);
            Source& source = open(spec_apart(spec, spec.velocity_files[i], not_empty, names),
                                  "velocity", folder, on_open);
            source.axis = by_component ? std::optional(i) : std::nullopt;
        }
    }
    for (const OutputSpec::Field& field : spec.fields) {
        if (!field.files.empty()) {
            open(spec_apart(spec, field.files, field.array), field.name, folder, on_open);
        }
    }
}

std::vector<std::string> RunFiles::notes() const {
    std::vector<std::string> all;
    for (const Source& source : sources_) {
        std::ranges::copy(source.series.notes(), std::back_inserter(all));
    }
    if (meshes_->first && !meshes_->first->is_lattice) {
        all.push_back(
            fmt::format("the mesh was sampled at {} nodes", shape_of(meshes_->first->grid)));
    }
    return all;
}

/// A mesh may be refined as the run goes on, so the last has a say in where all are sampled.
Pieces RunFiles::pieces_of(const Source& source, std::size_t index) const {
    const bool is_first = !meshes_->first;
    Pieces pieces = source.series.load(index);
    if (!is_first || !meshes_->first || meshes_->first->is_lattice || series().size() == 1) {
        return pieces;
    }
    meshes_->only_measures = true;
    try {
        source.series.load(series().size() - 1);
    } catch (const InputError&) {
        meshes_->last_spacing.reset(); // the error is thrown again in its turn
    }
    meshes_->only_measures = false;
    meshes_->first.reset();
    return source.series.load(index);
}

RawSnapshot RunFiles::load(std::size_t index, const Counts& ghosts) const {
    std::vector<Pieces> cruder(sources_.size());
    RawSnapshot raw = assembled(index, ghosts, [&](std::size_t source) {
        Pieces pieces = pieces_of(sources_[source], index);
        const auto is_sampled = [](const Piece& piece) { return !piece.cruder.empty(); };
        if (std::ranges::any_of(pieces, is_sampled)) {
            for (Piece& piece : pieces) {
                std::vector<Array> arrays = std::exchange(piece.cruder, {});
                cruder[source].push_back(piece);
                if (!arrays.empty()) {
                    cruder[source].back().arrays = std::move(arrays);
                }
            }
        }
        return pieces;
    });
    if (!std::ranges::all_of(cruder, &Pieces::empty)) {
        const auto cruder_pieces = [&](std::size_t source) {
            return cruder[source].empty() ? sources_[source].series.load(index)
                                          : std::move(cruder[source]);
        };
        RawSnapshot other = assembled(index, ghosts, cruder_pieces);
        other.move_values();
        raw.snapshot.cruder = std::make_shared<Snapshot>(std::move(other.snapshot));
    }
    return raw;
}

RawSnapshot RunFiles::assembled(std::size_t index, const Counts& ghosts,
                                const std::function<Pieces(std::size_t)>& pieces_from) const {
    const auto merged = [&](const Source& source, Pieces& pieces) {
        return piece_with(pieces, source.array, source.key, ghosts, source.series.file(index));
    };
    RawSnapshot raw;
    raw.precisions.fields.resize(spec_.fields.size());
    for (const OutputSpec::Field& field : spec_.fields) {
        raw.snapshot.fields.push_back({field.name});
    }
    raw.stored.resize(count_fields(raw.snapshot));
    Pieces pieces = pieces_from(0);
    EarlierFiles earlier;
    earlier.add(pieces);
    const Piece piece = merged(sources_[0], pieces);
    raw.snapshot.grid = piece.grid;
    raw.shape_is_assumed = piece.shape_is_assumed;
    if (!spec_.mask.empty()) {
        if (piece.unnamed && column_number(spec_.mask) == 0) {
            reject_at(piece.place, "this file holds one bare array, and so no mask");
        }
        raw.mask = values_of(boxes_of(components_in(piece, pieces, "mask", spec_.mask)[0], piece));
    }
    take_scalars(piece, pieces, raw);
    add_velocity(sources_[0], piece, pieces, raw);
    for (std::size_t i = 1; i < sources_.size(); ++i) {
        const Source& source = sources_[i];
        pieces = pieces_from(i);
        earlier.add(pieces);
        const Piece own = merged(source, pieces);
        if (!same_points(piece.grid, own.grid)) {
            reject_at(own.place,
                      fmt::format("its {} points are not the {}'s {}", shape_of(own.grid),
                                  sources_[0].key, shape_of(piece.grid)));
        }
        if (source.request.spec.velocity.empty()) {
            take_scalar(own, pieces, source.key, source.array, raw);
        } else {
            add_velocity(source, own, pieces, raw);
        }
    }
    return raw;
}

RunFiles::Source& RunFiles::open(const OutputSpec& own, const std::string& key,
                                 const std::filesystem::path& folder, const FileVisitor& on_open) {
    Source& source =
        sources_.emplace_back(Request{own, selection_for(own), on_open, {}, meshes_}, folder);
    source.key = key;
    source.array = scalars_in_files(own).front().array;
    source.series.settle_times(spec_);
    if (sources_.size() > 1) {
        require_same_times(source);
    }
    return source;
}

void RunFiles::require_same_times(const Source& apart) const {
    const Series& other = apart.series;
    for (std::size_t i = 0; i < std::max(series().size(), other.size()); ++i) {
        const bool other_lacks =
            i == other.size() || (i < series().size() && series().time(i) < other.time(i));
        if (other_lacks || i == series().size() || series().time(i) != other.time(i)) {
            const Series& lone = other_lacks ? series() : other;
            reject_at(lone.file(i),
                      fmt::format("there is no {} file for its time, {}",
                                  other_lacks ? apart.key : sources_[0].key, lone.time(i)));
        }
    }
}

Counts RunFiles::ghost_layers() const {
    Counts layers = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        layers.at(axis) = static_cast<std::size_t>(
            spec_.ghost_layers_by_axis ? spec_.ghost_layers_by_axis->at(axis) : spec_.ghost_layers);
    }
    return layers;
}

std::vector<Component> RunFiles::components_in(const Piece& piece, const Pieces& others,
                                               const std::string& key,
                                               const std::string& array) const {
    std::vector<Component> found = find_components(piece, array);
    if (found.empty()) {
        const bool elsewhere = std::ranges::any_of(
            others, [&](const Piece& other) { return !find_components(other, array).empty(); });
        reject_at(
            piece.place,
            elsewhere
                ? fmt::format("'{}' is not on the same points or cells as the {}; leave '{}' out",
                              excerpt(array), sources_[0].key, key)
                : unknown_name("array or column", array, piece.names()));
    }
    return found;
}

Component RunFiles::take_scalar(const Piece& piece, const Pieces& others, const std::string& key,
                                const std::string& array, RawSnapshot& raw) const {
    const std::vector<Component> found = components_in(piece, others, key, array);
    if (found.size() != 1) {
        reject_at(piece.place, fmt::format("the {} '{}' has {} components; name one", key,
                                           excerpt(array), found.size()));
    }
    const auto field = std::ranges::find(spec_.fields, key, &OutputSpec::Field::name);
    if (field == spec_.fields.end()) {
        raw.stored[density_field].boxes = boxes_of(found[0], piece);
        raw.precisions.density = found[0].array->precision;
    } else {
        const auto place = static_cast<std::size_t>(field - spec_.fields.begin());
        raw.stored[further_field(place)].boxes = boxes_of(found[0], piece);
        raw.precisions.fields[place] = found[0].array->precision;
    }
    return found[0];
}

/// Any name stands for a bare array, so two fields may turn out to be one.
void RunFiles::take_scalars(const Piece& piece, const Pieces& others, RawSnapshot& raw) const {
    std::vector<std::vector<Component>> taken;
    const auto require_new = [&](const std::string& key, const std::string& array) {
        const auto same = std::ranges::find(taken, find_components(piece, array));
        if (same != taken.end()) {
            reject_at(
                piece.place,
                fmt::format(
                    "the {0} '{1}' is the same array as the {2}; for other files, set '{0}_files'",
                    key, excerpt(array),
                    scalars_[static_cast<std::size_t>(same - taken.begin())].name));
        }
    };
    for (const OutputSpec::Field& scalar : scalars_) {
        require_new(scalar.name, scalar.array);
        taken.push_back({take_scalar(piece, others, scalar.name, scalar.array, raw)});
    }
    for (const std::string& name : sources_[0].request.spec.velocity) {
        if (!name.empty()) {
            require_new("velocity", name);
        }
    }
}

void RunFiles::add_velocity(const Source& source, const Piece& piece, const Pieces& others,
                            RawSnapshot& raw) const {
    const std::vector<std::string>& names = source.request.spec.velocity;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (!names[i].empty() || names.size() == 1) {
            take_velocity(piece, components_in(piece, others, "velocity", names[i]), names[i],
                          names.size() > 1 ? std::optional(i) : source.axis, raw);
        }
    }
}

} // namespace phasecheck::readers
