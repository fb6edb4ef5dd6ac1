#pragma once

#include "measure/kept_snapshot.hpp"
#include "measure/row_loops.hpp"

#include <algorithm>
#include <array>

namespace phasecheck {

/// How the fields differ between two snapshots, place by place. Where one grid reaches beyond the
/// other, as when it follows a front, the other's end values are taken to go on.
struct FieldChange {
    /// ∫(|Δρ| + ρ|Δu|/c) dV. For a front, it is in proportion to the distance travelled.
    double size = 0;
    /// ∫Δρ dV.
    double mass = 0;
    /// ∫|Δρ| dV, times the share of it that a shift along each axis explains, from −1 to 1.
    std::array<double, 3> shift = {};
    /// The largest |Δρ|/ρ or |Δu|/c at a node, beyond what rounding and interpolation explain.
    double peak = 0;
    /// The largest |Δρ| at a node.
    double density_peak = 0;
};

/// `sound_speed` is the c that weighs velocities against densities, as a sound wave does.
FieldChange change_between(const Snapshot& before, const Snapshot& after, double sound_speed);

/// Which field counts as the density: that of this number, plus `shift`, and at least `least`.
struct DensityField {
    std::size_t number = 0;
    double shift = 0;
    double least = 0;
    Rounding rounding = {};

    double of(double value) const { return std::max(value + shift, least); }
};

/// Gathers the change on one grid during a sweep. It refers to the snapshots and the sweep.
class ChangeSums {
public:
    /// `earlier` is the rounding of the density of `before`.
    ChangeSums(const KeptSnapshot& before, const Rounding& earlier, const Snapshot& after,
               const DensityField& density, const Sweep& sweep);

    Sweep::Gauge gauge();
    FieldChange result(double sound_speed) const;

private:
    struct Part {
        RowChange change;
        std::array<double, 4> overlaps = {}; ///< as `overlaps_in_row` has them

        void add(const RowChange& row, double area);
        void add(const std::array<double, 4>& more_overlaps);
    };
    class Walker;

    const KeptSnapshot& before_;
    const Snapshot& after_;
    std::size_t density_;
    const Sweep& sweep_;
    ChangeScales scales_;
    double relative_blur_; ///< of the density
    std::array<std::vector<double>, 3> widths_;
    std::vector<Part> parts_;
};

} // namespace phasecheck
