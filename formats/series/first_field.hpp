#pragma once

#include "series/run_files.hpp"
#include "stored/whole_fields.hpp"

namespace phasecheck::readers {

/// A snapshot's first field, in the files' units. Only the windows that are asked for are read.
class FirstField {
public:
    explicit FirstField(const RawSnapshot& raw)
        : whole_{{}, counts_of(raw.snapshot.grid)},
          is_density_(!raw.stored.at(density_field).boxes.empty()),
          boxes_(raw.stored.at(is_density_ ? density_field : further_field(0)).boxes) {
        if (!is_at_hand(boxes_)) { // it is decoded once
            const StoredRun run = StoredRun::holding(values_of(boxes_));
            boxes_ = {StoredBox::in_order(run.bytes, run.type, 0, whole_.end, 1)};
        }
    }

    const PointRange& whole() const { return whole_; }
    bool is_density() const { return is_density_; }

    std::vector<double> values_in(const PointRange& window) const {
        return values_of(cropped(boxes_, window));
    }
    Extremes extremes_in(const PointRange& window) const {
        return extremes_of(cropped(boxes_, window), 1);
    }

private:
    PointRange whole_;
    bool is_density_;
    StoredBoxes boxes_;
};

} // namespace phasecheck::readers
