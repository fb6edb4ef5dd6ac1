#pragma once

#include "judging/main_field.hpp"
#include "measure/change.hpp"
#include "measure/kept_snapshot.hpp"
#include "measure/measures.hpp"
#include "phasecheck/reference/model.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// Looks for two snapshots between which the fields leap, as they do where the files of two runs
/// are mixed or a restart went wrong. It keeps the last snapshot, and a few numbers of the others.
class JumpWatch {
public:
    explicit JumpWatch(const Model& model) : as_density_(model), phases_(as_density_.phases()) {}

    /// What it must know of the next snapshot, whose fields must fill its grid.
    SweepQuestions questions(const Snapshot& snapshot) const;

    /// The snapshots must be sound, and in order of time. `measures` hold the answers.
    void observe(const Snapshot& snapshot, const Measures& measures);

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
    Outline outline_of(const Snapshot& snapshot, const Measures& measures) const;
    FieldChange change_on_new_grid(const Snapshot& snapshot) const;
    bool may_be_sudden(const Snapshot& snapshot, const Outline& outline, const FieldChange& change);
    bool only_moved(const Snapshot& snapshot, const Outline& outline,
                    const FieldChange& change) const;

    AsDensity as_density_;
    Phases phases_;
    bool started_ = false;
    KeptSnapshot last_;
    DensityField last_density_;
    /// A total variation, and the number of intervals that had passed at its snapshot.
    std::optional<std::pair<double, std::size_t>> variation_;
    Outline last_outline_;
    bool started_settled_ = false;
    std::vector<Interval> intervals_;
};

} // namespace phasecheck
