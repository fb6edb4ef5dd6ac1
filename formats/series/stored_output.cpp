#include "phasecheck/formats/stored_output.hpp"

#include "meshes/cruder.hpp"
#include "phasecheck/base/input_error.hpp"
#include "pieces/shape.hpp"
#include "series/solids.hpp"

#include <fmt/format.h>

#include <algorithm>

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
                own.add(field_of(late()));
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

    const RunFiles& run_;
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
    for (std::size_t i = 0; i < spec.fields.size(); ++i) {
        scale(snapshot.fields[i].values, spec.fields[i].scale);
        snapshot.fields[i].rounding.absolute *= std::abs(spec.fields[i].scale);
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

void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open) {
    read_snapshots(spec, folder, sink, on_open, {});
}

void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open,
                    const NoteVisitor& on_note) {
    const RunFiles run(spec, folder, on_open);
    FluidPart fluid(run, spec);
    HiddenRows hidden_rows;
    const Series& series = run.series();
    LatePrecision late(run);
    std::string first_shape;
    for (std::size_t index = 0; index < series.size(); ++index) {
        RawSnapshot raw = fluid.load(index);
        if (on_note && index == 0) {
            std::ranges::for_each(run.notes(), on_note);
            std::ranges::for_each(fluid.notes(), on_note);
        }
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
        if (raw.shape_is_assumed) {
            hidden_rows.refuse(snapshot.density, index, series.file(index));
        }
        snapshot.time = series.time(index);
        snapshot.time_rounding = series.time_rounding();
        late.set_roundings(raw, index);
        to_users_units(snapshot, spec);
        if (snapshot.cruder) {
            to_users_units(*snapshot.cruder, spec);
            pair_with_cruder(snapshot);
        }
        if (sink(snapshot) == Next::enough) {
            return;
        }
    }
}

} // namespace phasecheck
