#include "phasecheck/formats/stored_output.hpp"

#include "meshes/cruder.hpp"
#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/output_reader.hpp"
#include "pieces/shape.hpp"
#include "series/solids.hpp"
#include "stored/stored_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <utility>

namespace phasecheck {
namespace {

using namespace readers;

/// The precisions of the run's last snapshot, which tell how many digits its round values hide.
class LatePrecision {
public:
    explicit LatePrecision(const RunFiles& run) : run_(run) {}

    void set_roundings(RawSnapshot& raw, std::size_t index) {
        const auto rounding = [&](const auto& field_of) {
            Precision own = field_of(raw.precisions);
            const bool last = index + 1 == run_.series().size();
            if (!last && own.may_hide_digits() && (index == 0 || own.has_few_values())) {
                own.add(field_of(late(raw.snapshot)));
            }
            return own.rounding();
        };
        raw.snapshot.density_rounding = rounding([](const Precisions& all) { return all.density; });
        raw.snapshot.velocity_rounding =
            rounding([](const Precisions& all) { return all.velocity; });
        for (std::size_t i = 0; i < raw.snapshot.fields.size(); ++i) {
            raw.snapshot.fields[i].rounding = rounding([&](const Precisions& all) {
                return i < all.fields.size() ? all.fields[i] : Precision();
            });
        }
    }

private:
    /// The values of the snapshot that is `waiting` make room for those of the last.
    const Precisions& late(Snapshot& waiting) {
        if (std::exchange(loaded_, true)) {
            return late_;
        }
        const std::shared_ptr<const SnapshotSource> aside =
            waiting.source ? nullptr : set_aside(waiting, written_fields(waiting));
        for (std::size_t i = 0; aside && i < count_fields(waiting); ++i) {
            numbered_field(waiting, i) = std::vector<double>();
        }
        try {
            late_ = run_.load(run_.series().size() - 1).precisions;
        } catch (const InputError&) {
            late_ = {}; // the error is thrown again in its turn, after the good snapshots
        }
        if (aside) {
            aside->fill(waiting);
        }
        return late_;
    }

    const RunFiles& run_;
    Precisions late_;
    bool loaded_ = false;
};

void scale(std::vector<double>& values, double factor) {
    for (double& value : values) {
        value *= factor;
    }
}

double scale_of_field(std::size_t number, const OutputSpec& spec) {
    return number == density_field     ? spec.density_scale
           : is_velocity_field(number) ? spec.velocity_scale
                                       : spec.fields[number - further_field(0)].scale;
}

/// All but the fields' values.
void to_users_units(Snapshot& snapshot, const OutputSpec& spec) {
    snapshot.time *= spec.time_scale;
    snapshot.time_rounding.absolute *= spec.time_scale;
    snapshot.density_rounding.absolute *= spec.density_scale;
    snapshot.velocity_rounding.absolute *= std::abs(spec.velocity_scale);
    for (std::vector<double>& axis : snapshot.grid.axes) {
        scale(axis, spec.length_scale);
    }
    for (std::size_t i = 0; i < spec.fields.size(); ++i) {
        snapshot.fields[i].rounding.absolute *= std::abs(spec.fields[i].scale);
    }
}

/// Gives the snapshot its source. If it is filled, then in the memory of one that is `spent`.
void leave_in_files(RawSnapshot& raw, bool may_stay_unread, Snapshot& spent) {
    Snapshot& snapshot = raw.snapshot;
    snapshot.source = source_of(snapshot, std::move(raw.stored));
    snapshot.is_unread = true;
    if (!may_stay_unread || snapshot.grid.size() < fewest_unread_nodes ||
        !snapshot.source->is_quick() || raw.shape_is_assumed || snapshot.cruder) {
        move_memory(spent, snapshot);
        snapshot.source->fill(snapshot);
    }
}

/// A list of values that is really several rows would be judged as a line with many fronts.
class HiddenRows {
public:
    void refuse(const std::vector<double>& density, std::size_t index, const std::string& file) {
        if (density.empty() || is_wave_) {
            return;
        }
        const auto [least, most] = std::ranges::minmax(density);
        const bool two_phases = least > 0 && most > 1.2 * least;
        const std::optional<Rows> rows =
            two_phases || index == 0 ? repeated_rows(density) : std::nullopt;
        is_wave_ = rows && !two_phases;
        if (rows && two_phases) {
            reject_at(file,
                      fmt::format("these {} values repeat as if they were the rows of a grid, and "
                                  "the file does not give its shape; set shape = [{}]{}, or "
                                  "shape = [{}] if they do lie on one line",
                                  density.size(), fmt::join(rows->shape, ", "),
                                  rows->axes.empty() ? "" : " with axes = \"" + rows->axes + '"',
                                  density.size()));
        }
    }

private:
    bool is_wave_ = false; ///< the run began as several periods of a weak wave, which may grow
};

} // namespace

class OutputReader::State {
public:
    State(OutputSpec spec, const std::filesystem::path& folder, const FileVisitor& on_open)
        : spec_(std::move(spec)), run_(spec_, folder, on_open), fluid_(run_, spec_), late_(run_) {}

    void preview(const std::function<void(const Snapshot&)>& look, const NoteVisitor& on_note,
                 bool read_follows) {
        const std::scoped_lock lock(mutex_);
        RawSnapshot raw = load(0, on_note);
        RawSnapshot scalars = {raw.snapshot, {}, raw.shape_is_assumed, {}, raw.stored};
        if (read_follows) {
            first_ = std::move(raw);
        }
        for (std::size_t axis = 0; axis < 3; ++axis) {
            scalars.stored[velocity_field(axis)] = {};
        }
        Snapshot& snapshot = scalars.snapshot;
        snapshot.cruder.reset();
        Snapshot none;
        leave_in_files(scalars, true, none);
        if (scalars.shape_is_assumed) {
            HiddenRows().refuse(snapshot.density, 0, run_.series().file(0));
        }
        snapshot.time = run_.series().time(0);
        to_users_units(snapshot, spec_);
        look(snapshot);
    }

    void read(const SnapshotSink& sink, const NoteVisitor& on_note, bool may_stay_unread) {
        const std::scoped_lock lock(mutex_);
        const Series& series = run_.series();
        HiddenRows hidden_rows;
        std::string first_shape;
        Snapshot spent; // its fields lend their memory to the next
        for (std::size_t index = 0; index < series.size(); ++index) {
            WorkScope::report("snapshots", index, series.size());
            RawSnapshot raw = load(index, on_note);
            Snapshot& snapshot = raw.snapshot;
            const std::string shape = shape_of(snapshot.grid);
            if (index == 0) {
                first_shape = shape;
            } else if (shape != first_shape) {
                reject_at(
                    series.file(index),
                    fmt::format("at time {} the grid has {} points, but in {} it has {}: a file "
                                "is truncated, lacks a piece, or is from another run",
                                series.time(index), shape, series.file(0), first_shape));
            }
            const bool is_held = raw.is_held();
            if (is_held) {
                raw.move_values();
            } else {
                leave_in_files(raw, may_stay_unread, spent);
            }
            late_.set_roundings(raw, index);
            if (raw.shape_is_assumed) {
                hidden_rows.refuse(snapshot.density, index, series.file(index));
            }
            snapshot.time = series.time(index);
            snapshot.time_rounding = series.time_rounding();
            to_users_units(snapshot, spec_);
            if (snapshot.cruder) {
                to_users_units(*snapshot.cruder, spec_);
                for (std::size_t i = 0; i < count_fields(snapshot); ++i) {
                    scale(numbered_field(*snapshot.cruder, i), scale_of_field(i, spec_));
                }
                pair_with_cruder(snapshot);
            }
            if (sink(snapshot) == Next::enough) {
                return;
            }
            if (!is_held && !snapshot.is_unread) {
                spent.fields.resize(snapshot.fields.size());
                move_memory(snapshot, spent);
            }
        }
    }

private:
    RawSnapshot load(std::size_t index, const NoteVisitor& on_note) {
        std::optional<RawSnapshot> first = std::exchange(first_, std::nullopt);
        RawSnapshot raw = first && index == 0 ? *std::move(first) : fluid_.load(index);
        for (std::size_t i = 0; i < raw.stored.size(); ++i) {
            raw.stored[i].scale = scale_of_field(i, spec_);
        }
        if (on_note && index == 0) {
            std::ranges::for_each(run_.notes(), on_note);
            std::ranges::for_each(fluid_.notes(), on_note);
        }
        return raw;
    }

    std::mutex mutex_;
    OutputSpec spec_;
    RunFiles run_;
    FluidPart fluid_;
    LatePrecision late_;
    std::optional<RawSnapshot> first_; ///< between `preview` and `read`
};

OutputReader::OutputReader(const OutputSpec& spec, const std::filesystem::path& folder,
                           const FileVisitor& on_open)
    : state_(std::make_unique<State>(spec, folder, on_open)) {}

OutputReader::~OutputReader() = default;

void OutputReader::read(const SnapshotSink& sink, const NoteVisitor& on_note) {
    state_->read(sink, on_note, false);
}

void OutputReader::pass_unread(const SnapshotSink& sink) {
    state_->read(sink, {}, true);
}

void OutputReader::preview(const std::function<void(const Snapshot&)>& look,
                           const NoteVisitor& on_note, bool read_follows) {
    state_->preview(look, on_note, read_follows);
}

void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open) {
    read_snapshots(spec, folder, sink, on_open, {});
}

void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open,
                    const NoteVisitor& on_note) {
    OutputReader(spec, folder, on_open).read(sink, on_note);
}

} // namespace phasecheck
