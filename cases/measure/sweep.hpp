#pragma once

#include "phasecheck/formats/snapshot_source.hpp"

#include <functional>

namespace phasecheck {

/// One walk through the rows of a grid, which several measures can share while the rows are in the
/// cache. The grid is cut into parts that do not depend on the threads. A measure keeps its sums
/// for each part and adds those in order, so its result has the same bits on any number of them.
class Sweep {
public:
    /// Sees a few rows of one batch. They follow one another in a field.
    using Visitor = std::function<void(std::size_t part, const RowRange& rows)>;
    /// Makes the visitor for one thread.
    using Gauge = std::function<Visitor()>;

    explicit Sweep(const Grid& grid);

    std::size_t count(std::size_t axis) const { return counts_[axis]; }
    std::size_t parts() const { return parts_; }

    /// Layers across the slowest axis are grouped in batches, which are quick to read.
    std::size_t batch_at(std::size_t j, std::size_t k) const {
        return (outer_ == 1 ? j : k) / layers_;
    }
    std::size_t batches() const { return batches_; }
    RowRange batch(std::size_t index) const;

    /// On the threads of the WorkScope.
    void run(const Gauge& gauge) const;

private:
    std::array<std::size_t, 3> counts_;
    std::size_t outer_;
    std::size_t layers_;
    std::size_t batches_;
    std::size_t parts_;
};

/// Calls `visit(j, k)` for each row, in the order in which they are read.
template <class Visit> void for_each_row(const RowRange& rows, const Visit& visit) {
    for (std::size_t k = rows.begin[2]; k < rows.end[2]; ++k) {
        for (std::size_t j = rows.begin[1]; j < rows.end[1]; ++j) {
            visit(j, k);
        }
    }
}

/// The gauge of a visitor that has no state of its own.
inline Sweep::Gauge shared_gauge(Sweep::Visitor visitor) {
    return [visit = std::move(visitor)] { return visit; };
}

} // namespace phasecheck
