#pragma once

#include "measure/screen_loops.hpp"
#include "measure/swept_snapshot.hpp"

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

/// `sound_speed` is the c that weighs velocities against densities, as a sound wave does. If it
/// is unbounded, they do not count.
FieldChange change_between(Snapshot before, Snapshot after, double sound_speed);

/// Which field counts as the density: that of this number, plus `shift`, and at least `least`.
struct DensityField {
    std::size_t number = 0;
    double shift = 0;
    double least = 0;
    Rounding rounding = {};

    double of(double value) const { return std::max(value + shift, least); }
};

/// An earlier snapshot on the same grid, which may be unread, and how to compare with it.
struct EarlierSnapshot {
    const Snapshot* before = nullptr;
    Rounding earlier = {}; ///< of its density
    double sound_speed = 1;
};

/// Gathers the change during a sweep. It refers to the snapshots and the sweep.
template <class Real> class ChangeSums {
public:
    ChangeSums(const SweptSnapshot& before, const SweptSnapshot& after, const EarlierSnapshot& how,
               const DensityField& density, const Sweep& sweep);

    /// One thread's work.
    class Walker {
    public:
        explicit Walker(ChangeSums& sums);

        /// Of the later snapshot, `values` are those of the rows by the fields' numbers, and
        /// `density` gives any row near them.
        void add(std::size_t part, const RowRange& rows, std::span<const Real* const> values,
                 FieldRows<Real>& density, const Lookahead& lookahead);

        SnapshotSource::Reader* velocity_files() const { return velocity_.files(); }
        SnapshotSource::Reader* density_files() const { return density_.files(); }

    private:
        void weigh(const RowRange& rows);
        std::array<double, 4> overlaps(std::size_t first, std::size_t end, std::size_t k,
                                       FieldRows<Real>& after, const Lookahead& lookahead);

        ChangeSums& sums_;
        const Grid& grid_;
        BlockReader<Real> velocity_;
        FieldRows<Real> density_;
        std::vector<double> areas_; ///< of each row's cells
        std::vector<Real> sizes_;   ///< of each node's cell
        std::vector<Real> inner_;   ///< 0 at the ends of the rows, and else 1
    };

    FieldChange result() const;

private:
    struct Part {
        RowChange change;
        std::array<double, 4> overlaps = {}; ///< as `ScreenLoops::overlaps` has them

        void add(const RowChange& more);
        void add(const std::array<double, 4>& more_overlaps);
    };

    const SweptSnapshot& before_;
    const SweptSnapshot& after_;
    const Sweep& sweep_;
    std::size_t density_;
    std::vector<std::size_t> components_; ///< of those that both snapshots have, if they count
    double sound_speed_;
    ChangeScales scales_;
    double relative_blur_; ///< of the density
    /// In units of the first cell's, which keeps their products within the range of floats.
    std::array<std::vector<double>, 3> widths_;
    double first_cell_ = 1;
    std::vector<Part> parts_;
};

} // namespace phasecheck
