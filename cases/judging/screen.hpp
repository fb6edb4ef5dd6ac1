#pragma once

#include "judging/case.hpp"
#include "judging/jumps.hpp"
#include "judging/main_field.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// What is asked of every snapshot of every case, before a judge sees it.
class Screen {
public:
    /// If the judge `needs_values`, an unread snapshot is filled.
    explicit Screen(const Situation& situation, bool needs_values = true)
        : model_(situation.model), precision_(situation.precision), needs_values_(needs_values),
          sound_speed_(model_->phases().sound_speed), jumps_(*model_) {}

    /// Throws a SolverError unless time advances, the fields fill an ascending grid, all values are
    /// finite, and those that the model says must be are positive. Returns the snapshot as a judge
    /// must see it, valid until the next call: from a single-precision solver, it is rounded
    /// however it was written.
    const Snapshot& admit(const Snapshot& written);

    /// Of the snapshot that `admit` last returned, as long as that is valid.
    Measures& measures() { return measures_; }

    std::size_t count() const { return count_; }
    double last_time() const { return last_time_; }

    /// True if the model's first field has never differed from the first snapshot's by more than
    /// rounding.
    bool frozen() const { return !changed_; }

    /// The first value that was finite but far beyond what this model can reach; empty if none.
    const std::string& excursion() const { return excursion_; }

    /// The first leap between two snapshots that is not the fluid's own motion; empty if none.
    std::string jump() const { return jumps_.first_jump(); }

private:
    const Snapshot& as_computed(const Snapshot& written);
    const Snapshot& as_needed(const Snapshot& snapshot);
    void watch_for_change(const Snapshot& snapshot, std::size_t main_field);
    void watch_for_excursions(const Snapshot& snapshot, std::size_t main_field);

    std::shared_ptr<const Model> model_;
    Precision precision_;
    bool needs_values_;
    double sound_speed_;
    JumpWatch jumps_;
    Measures measures_;
    Snapshot rounded_;
    Snapshot filled_;
    std::size_t count_ = 0;
    KeptSnapshot first_; ///< until the field has changed
    std::size_t first_number_ = 0;
    FieldRange plausible_;
    double last_time_ = 0;
    bool changed_ = false;
    std::string excursion_;
};

} // namespace phasecheck
