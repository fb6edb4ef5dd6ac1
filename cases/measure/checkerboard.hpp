#pragma once

#include "measure/swept_snapshot.hpp"
#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/solvers/snapshot.hpp"

namespace phasecheck {

/// The amplitudes of a node-to-node zigzag, less the output's rounding.
struct Checkerboard {
    double density = 0; ///< as a fraction of the density
    double velocity = 0;

    /// The larger of the two, with the velocity as a fraction of the vapour's speed of sound.
    double size_in(const Fluid& fluid) const;

    /// Takes the larger of each.
    void add(const Checkerboard& other);
};

/// The strongest zigzag along any row of an axis. It must last for sixteen nodes, which no front
/// or boundary layer does.
Checkerboard find_checkerboard(const Snapshot& snapshot, std::size_t axis);

/// The same along any axis.
Checkerboard find_checkerboard(const Snapshot& snapshot);

/// One thread's share of that during a sweep, along one of that sweep's axes. It refers to the
/// snapshot.
template <class Real> class CheckerboardSearch {
public:
    CheckerboardSearch(const SweptSnapshot& swept, std::size_t axis);

    /// `values` are those of the rows, by the fields' numbers.
    void add(const RowRange& rows, std::span<const Real* const> values);

    /// So far. What a thread has found rules out more, and changes no maximum.
    const Checkerboard& found() const { return found_; }

private:
    void search_rows(const RowRange& rows, std::span<const Real* const> values);
    void search_across(const RowRange& rows);

    const SweptSnapshot& swept_;
    std::size_t axis_;
    std::vector<double> offsets_;
    std::vector<std::size_t> fields_;
    BlockReader<Real> behind_;
    std::vector<std::size_t> rough_;
    Checkerboard found_;
};

} // namespace phasecheck
