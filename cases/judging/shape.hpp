#pragma once

#include "judging/case.hpp"
#include "measure/line.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// Stored output may hold another shape than its case expects, which is no fault of the code. This
/// rearranges the fields where that is exact, and otherwise says what they hold.
class ShapeWatch {
public:
    /// `gap` is that between the densities of the two phases.
    ShapeWatch(Shape expected, double gap) : expected_(expected), gap_(gap) {}

    /// The snapshot as the judge must see it, valid until the next call.
    const Snapshot& admit(const Snapshot& snapshot);

    /// Empty if the first snapshot or the last has the expected shape. A run that loses its shape
    /// is judged.
    std::string mismatch() const { return began_right_ ? "" : mismatch_; }

private:
    void straighten(const Snapshot& snapshot, const Line& line);
    void require_round(const Snapshot& snapshot, const Line& line);

    Shape expected_;
    double gap_;
    std::optional<Snapshot> rearranged_;
    std::array<long, 3> waves_ = {}; ///< of an oblique slab, along each axis
    std::string mismatch_;
    bool began_ = false;
    bool began_right_ = false;
};

} // namespace phasecheck
