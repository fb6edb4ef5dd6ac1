#include "phasecheck/formats/stored_output.hpp"

#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/fields.hpp"
#include "pieces/merge.hpp"
#include "series/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

namespace phasecheck {
namespace {

using namespace readers;

struct Precisions {
    Precision density;
    Precision velocity; ///< of all components, which one format writes
};

/// A snapshot in the files' units.
struct RawSnapshot {
    Snapshot snapshot;
    Precisions precisions;
};

Request request_for(const OutputSpec& spec, const FileVisitor& on_open) {
    std::vector<std::string> names = mask_names();
    names.insert(names.end(), spec.velocity.begin(), spec.velocity.end());
    names.push_back(spec.density);
    return {spec, spec.density.empty() ? Selection::everything() : Selection(names), on_open};
}

std::string shape_of(const Grid& grid) {
    return fmt::format("{} x {} x {}", grid.count(0), grid.count(1), grid.count(2));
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

std::vector<double> values_of(const Component& component, const Piece& piece) {
    if (component.array->values.empty()) {
        reject_at(piece.place,
                  fmt::format("'{}' holds no numbers", excerpt(component.array->name)));
    }
    return component.values();
}

/// The axis along which a lone component lies: the grid's only one, or else x.
std::size_t lone_axis(const Grid& grid) {
    return grid.size() == 1               ? 0
           : grid.count(1) == grid.size() ? 1
           : grid.count(2) == grid.size() ? 2
                                          : 0;
}

/// Takes a whole vector if `axis` is empty, and else the component along it.
void take_velocity(const Piece& piece, const std::string& name, std::optional<std::size_t> axis,
                   RawSnapshot& raw) {
    const std::vector<Component> found = find_components(piece, name);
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
        raw.snapshot.velocity.at(along) = values_of(found[i], piece);
        raw.precisions.velocity.add(found[i].array->precision);
    }
}

/// The files of one run: those with the density, and any that hold the velocity apart.
class Run {
public:
    Run(const OutputSpec& spec, const std::filesystem::path& folder, const FileVisitor& on_open)
        : spec_(spec) {
        const bool apart = !spec.velocity_files.empty();
        OutputSpec own = spec;
        own.velocity.resize(apart ? 0 : spec.velocity.size());
        open(request_for(own, on_open), folder);
        for (std::size_t i = 0; i < spec.velocity_files.size(); ++i) {
            own.files = spec.velocity_files[i];
            own.velocity = spec.velocity;
            if (spec.velocity_files.size() > 1 && spec.velocity.size() > 1) {
                own.velocity = {spec.velocity.at(i)};
            }
            own.velocity.resize(std::max<std::size_t>(own.velocity.size(), 1));
            own.density = std::ranges::max(own.velocity); // any name that is not empty
            if (!own.files.empty()) {
                open(request_for(own, on_open), folder);
                require_same_times(sources_.back().series);
                sources_.back().axis =
                    spec.velocity_files.size() > 1 ? std::optional(i) : std::nullopt;
            }
        }
    }

    const Series& series() const { return sources_[0].series; }

    RawSnapshot load(std::size_t index) const {
        RawSnapshot raw;
        Pieces pieces = series().load(index);
        const Piece piece = piece_with(pieces, spec_.density, ghost_layers(), series().file(index));
        const std::vector<Component> density = find_components(piece, spec_.density);
        if (density.size() != 1) {
            reject_at(piece.place, fmt::format("the density '{}' has {} components; name one",
                                               excerpt(spec_.density), density.size()));
        }
        raw.snapshot.grid = piece.grid;
        raw.snapshot.density = values_of(density[0], piece);
        raw.precisions.density = density[0].array->precision;
        for (const std::string& name : sources_[0].request.spec.velocity) {
            if (!name.empty() && find_components(piece, name) == density) {
                reject_at(piece.place, fmt::format("the velocity '{}' is the same array as the "
                                                   "density; for other files, set 'velocity_files'",
                                                   excerpt(name)));
            }
        }
        add_velocity(sources_[0], piece, pieces, raw);
        for (std::size_t i = 1; i < sources_.size(); ++i) {
            const Source& source = sources_[i];
            pieces = source.series.load(index);
            const Piece own = piece_with(pieces, source.request.spec.density, ghost_layers(),
                                         source.series.file(index));
            if (!same_points(piece.grid, own.grid)) {
                reject_at(own.place, fmt::format("its {} points are not the density's {}",
                                                 shape_of(own.grid), shape_of(piece.grid)));
            }
            add_velocity(source, own, pieces, raw);
        }
        return raw;
    }

private:
    struct Source {
        Source(Request wanted, const std::filesystem::path& folder)
            : request(std::move(wanted)), series(folder, request) {}

        Request request;
        Series series;
        std::optional<std::size_t> axis; ///< if these files hold one component
    };

    std::size_t ghost_layers() const { return static_cast<std::size_t>(spec_.ghost_layers); }

    void open(Request request, const std::filesystem::path& folder) {
        sources_.emplace_back(std::move(request), folder).series.settle_times(spec_);
    }

    void require_same_times(const Series& velocity) const {
        for (std::size_t i = 0; i < std::max(series().size(), velocity.size()); ++i) {
            const bool no_velocity = i == velocity.size() ||
                                     (i < series().size() && series().time(i) < velocity.time(i));
            if (no_velocity || i == series().size() || series().time(i) != velocity.time(i)) {
                const Series& lone = no_velocity ? series() : velocity;
                reject_at(lone.file(i),
                          fmt::format("there is no {} file for its time, {}",
                                      no_velocity ? "velocity" : "density", lone.time(i)));
            }
        }
    }

    static void add_velocity(const Source& source, const Piece& piece, const Pieces& others,
                             RawSnapshot& raw) {
        const std::vector<std::string>& names = source.request.spec.velocity;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (names[i].empty() && names.size() > 1) {
                continue;
            }
            if (find_components(piece, names[i]).empty()) {
                const bool elsewhere = std::ranges::any_of(others, [&](const Piece& other) {
                    return !find_components(other, names[i]).empty();
                });
                reject_at(piece.place,
                          elsewhere ? fmt::format("'{}' is not on the same points or cells as the "
                                                  "density; leave 'velocity' out",
                                                  excerpt(names[i]))
                                    : unknown_name("array or column", names[i], piece.names()));
            }
            take_velocity(piece, names[i], names.size() > 1 ? std::optional(i) : source.axis, raw);
        }
    }

    const OutputSpec& spec_;
    std::deque<Source> sources_; ///< their frames refer to their requests, so they must not move
};

/// The precisions of the run's last snapshot, which tell how many digits its round values hide.
class LatePrecision {
public:
    explicit LatePrecision(const Run& run) : run_(run) {}

    Rounding rounding(const RawSnapshot& raw, Precision Precisions::*field, std::size_t index) {
        Precision own = raw.precisions.*field;
        const bool last = index + 1 == run_.series().size();
        if (!last && own.may_hide_digits() && (index == 0 || own.has_few_values())) {
            own.add(late().*field);
        }
        return own.rounding();
    }

private:
    const Precisions& late() {
        if (!loaded_) {
            loaded_ = true;
            try {
                late_ = run_.load(run_.series().size() - 1).precisions;
            } catch (const InputError&) {
                late_ = {}; // the error is thrown again in its turn, after the good snapshots
            }
        }
        return late_;
    }

    const Run& run_;
    Precisions late_;
    bool loaded_ = false;
};

void scale(std::vector<double>& values, double factor) {
    for (double& value : values) {
        value *= factor;
    }
}

void to_users_units(Snapshot& snapshot, const OutputSpec& spec) {
    snapshot.time *= spec.time_scale;
    snapshot.time_rounding.absolute *= spec.time_scale;
    scale(snapshot.density, spec.density_scale);
    snapshot.density_rounding.absolute *= spec.density_scale;
    snapshot.velocity_rounding.absolute *= std::abs(spec.velocity_scale);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        scale(snapshot.grid.axes.at(axis), spec.length_scale);
        scale(snapshot.velocity.at(axis), spec.velocity_scale);
    }
}

} // namespace

void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open) {
    const Run run(spec, folder, on_open);
    const Series& series = run.series();
    LatePrecision late(run);
    std::string first_shape;
    for (std::size_t index = 0; index < series.size(); ++index) {
        RawSnapshot raw = run.load(index);
        Snapshot& snapshot = raw.snapshot;
        const std::string shape = shape_of(snapshot.grid);
        if (index == 0) {
            first_shape = shape;
        } else if (shape != first_shape) {
            reject_at(series.file(index),
                      fmt::format("at time {} the grid has {} points, but in {} it has {}: a file "
                                  "is truncated, lacks a piece, or is from another run",
                                  series.time(index), shape, series.file(0), first_shape));
        }
        snapshot.time = series.time(index);
        snapshot.time_rounding = series.time_rounding();
        snapshot.density_rounding = late.rounding(raw, &Precisions::density, index);
        snapshot.velocity_rounding = late.rounding(raw, &Precisions::velocity, index);
        to_users_units(snapshot, spec);
        if (sink(snapshot) == Next::enough) {
            return;
        }
    }
}

} // namespace phasecheck
