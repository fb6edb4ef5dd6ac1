#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// Where values sit: ascending coordinates along x, y and z. An unused axis has one coordinate.
struct Grid {
    std::array<std::vector<double>, 3> axes = {{{0.0}, {0.0}, {0.0}}};

    std::size_t count(std::size_t axis) const { return axes.at(axis).size(); }
    std::size_t size() const { return count(0) * count(1) * count(2); }

    /// Values are stored with x fastest.
    std::size_t index(std::size_t i, std::size_t j = 0, std::size_t k = 0) const {
        return i + count(0) * (j + count(1) * k);
    }
};

/// Nodes at origin + i·spacing along x, and at j·spacing along y.
inline Grid uniform_grid(std::size_t nx, std::size_t ny, double spacing, double origin = 0) {
    Grid grid;
    grid.axes[0].resize(nx);
    grid.axes[1].resize(ny);
    for (std::size_t i = 0; i < nx; ++i) {
        grid.axes[0][i] = origin + static_cast<double>(i) * spacing;
    }
    for (std::size_t j = 0; j < ny; ++j) {
        grid.axes[1][j] = static_cast<double>(j) * spacing;
    }
    return grid;
}

/// The most that writing a value to a file can have changed it.
struct Rounding {
    double relative = 0; ///< 2⁻²⁴ for Float32; 5e-5 for five significant digits
    double absolute = 0; ///< 5e-5 for four fixed decimals

    /// What sampling a mesh changes at a typical node. It leaves totals as they are.
    double sampled = 0;

    double of(double value) const { return of_mean(value) + sampled; }
    double of_mean(double value) const { return relative * std::abs(value) + absolute; }
};

class SnapshotSource;

/// The raw fields at one time, in the units of the problem or of the user's files.
struct Snapshot {
    /// A scalar beyond the density, such as "phase" or "pressure", with a value at each point.
    struct Field {
        std::string name;
        std::vector<double> values = {};
        Rounding rounding = {};
    };

    /// The values of one field. They are valid until the snapshot changes.
    struct FieldView {
        std::span<const double> values;
        Rounding rounding = {};
    };

    double time = 0;
    Grid grid = {};
    std::vector<double> density = {};
    /// Components along x, y and z. One that was not written is empty.
    std::array<std::vector<double>, 3> velocity = {};
    Rounding density_rounding = {};
    Rounding velocity_rounding = {};
    Rounding time_rounding = {};
    std::vector<Field> fields = {};
    /// Set if the fields are samples of a mesh: the same, sampled less accurately. What a
    /// measurement changes between the two bounds the error that sampling gave it.
    std::shared_ptr<Snapshot> cruder = {};
    /// Set if the fields can be read again: see snapshot_source.hpp.
    std::shared_ptr<const SnapshotSource> source = {};
    /// The values are in `source` alone, and all fields here are empty. Only those who ask for such
    /// snapshots get them.
    bool is_unread = false;

    /// "density", "velocity_x", "velocity_y", "velocity_z", or a name in `fields`. Nothing if that
    /// field was not written.
    std::optional<FieldView> field(std::string_view name) const;
};

enum class Next { more, enough };

/// Takes snapshots one at a time, in order of time. After `enough` the producer may stop.
using SnapshotSink = std::function<Next(const Snapshot&)>;

} // namespace phasecheck
