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
    explicit Screen(const Situation& situation)
        : model_(situation.model), precision_(situation.precision), as_density_(*model_),
          jumps_(as_density_.phases()) {}

    /// Throws a SolverError unless time advances, the fields fill an ascending grid, all values are
    /// finite, and those that the model says must be are positive. Returns the snapshot as a judge
    /// must see it, valid until the next call: from a single-precision solver, it is rounded
    /// however it was written.
    const Snapshot& admit(const Snapshot& written);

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
    void watch_for_excursions(const Snapshot& snapshot, std::span<const double> main_field);

    std::shared_ptr<const Model> model_;
    Precision precision_;
    AsDensity as_density_;
    JumpWatch jumps_;
    Snapshot rounded_;
    std::size_t count_ = 0;
    std::vector<double> first_values_;
    FieldRange plausible_;
    double last_time_ = 0;
    bool changed_ = false;
    std::string excursion_;
};

} // namespace phasecheck
