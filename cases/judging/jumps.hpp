#pragma once

#include "measure/change.hpp"
#include "phasecheck/reference/model.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// Looks for two snapshots between which the fields leap, as they do where the files of two runs
/// are mixed or a restart went wrong. It keeps the last snapshot, and a few numbers of the others.
class JumpWatch {
public:
    explicit JumpWatch(const Phases& phases) : phases_(phases) {}

    /// The snapshots must be sound, and in order of time.
    void observe(const Snapshot& snapshot);

    /// Names the first jump and its time; empty if there is none.
    std::string first_jump() const;

    /// The extremes and the shares of the phases in one snapshot.
    struct Outline {
        FieldRange densities = {};
        double fastest = 0;  ///< the largest |u|/c
        double liquid = 0;   ///< the share of the nodes that are above the middle density
        double unstable = 0; ///< the share that is inside the spinodal
    };

    /// What happened from one snapshot to the next.
    struct Interval {
        double start = 0;
        double end = 0;
        double time_error = 0; ///< how far the rounding of the times can have changed its length
        FieldChange change = {};
        /// The size of the fields' features, as a fraction of the density or of c.
        double contrast = 0;
        bool may_be_sudden = false; ///< phases separate, merge or vanish in it

        double length() const { return end - start; }
    };

private:
    Outline outline_of(const Snapshot& snapshot) const;
    bool may_be_sudden(const Snapshot& snapshot, const Outline& outline,
                       const FieldChange& change) const;
    bool only_moved(const Snapshot& snapshot, const Outline& outline,
                    const FieldChange& change) const;

    Phases phases_;
    std::optional<Snapshot> last_;
    Outline last_outline_;
    bool started_settled_ = false;
    std::vector<Interval> intervals_;
};

} // namespace phasecheck
