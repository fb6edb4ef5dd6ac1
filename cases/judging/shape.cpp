#include "judging/shape.hpp"

#include "measure/line.hpp"
#include "measure/mirrors.hpp"
#include "measure/rearranged.hpp"

#include <algorithm>

namespace phasecheck {

const Snapshot& ShapeWatch::admit(const Snapshot& snapshot) {
    rearranged_.reset();
    mismatch_.clear();
    if (expected_ == Shape::any) {
        return snapshot;
    }
    const std::shared_ptr<const Planes> density = planes_of(snapshot, density_field);
    const Line line = density_line(snapshot.grid, *density);
    if (expected_ == Shape::round) {
        require_round(snapshot, line);
    } else {
        straighten(snapshot, line);
    }
    // A start with no phases yet has no shape either.
    if (!began_) {
        began_ = density->all.highest - density->all.lowest > gap_ / 2;
        began_right_ = began_ && mismatch_.empty();
    }
    return rearranged_ ? *rearranged_ : snapshot;
}

void ShapeWatch::straighten(const Snapshot& snapshot, const Line& line) {
    if (line.unevenness < gap_ / 4) {
        return;
    }
    // An oblique slab has the same mean in every plane across an axis.
    const auto means = std::ranges::minmax(line.density);
    if (expected_ == Shape::flat_at_any_angle && means.max - means.min < gap_ / 1000) {
        rearranged_ = snapshot.is_unread ? turned_onto_x(with_values(snapshot), waves_)
                                         : turned_onto_x(snapshot, waves_);
    }
    if (!rearranged_) {
        mismatch_ = "the interfaces are not flat and across one axis, as this case needs. For a "
                    "drop or a bubble, use case = \"droplet\"; for solid rows, set ghost_layers";
    }
}

void ShapeWatch::require_round(const Snapshot& snapshot, const Line& line) {
    const auto range = std::ranges::minmax(line.density);
    if (line.unevenness < gap_ / 100 && range.max - range.min > gap_ / 2) {
        mismatch_ = "the interfaces are flat, and this case needs a round drop or bubble. For a "
                    "slab at rest, use case = \"coexistence\"";
        return;
    }
    if (!find_mirrors(snapshot, gap_)) {
        mismatch_ = "the drop meets an end of the domain that is neither periodic nor a plane "
                    "of symmetry. For solid rows, set ghost_layers";
    }
}

} // namespace phasecheck
