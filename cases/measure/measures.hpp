#pragma once

#include "measure/snapshot_sweep.hpp"

#include <optional>

namespace phasecheck {

/// What has been measured of one snapshot. While it is in use, `planes_of`, `find_checkerboard`
/// and `motion_of` answer from here, so the screen, the check of the shape and the judge share one
/// pass over the nodes. The snapshot must not change meanwhile.
class Measures {
public:
    /// Forgets the last snapshot, and takes this one with nothing measured.
    void start(const Snapshot& snapshot);

    /// The same, and answers these questions. It also measures all planes, and the
    /// checkerboards and the motion that were asked of the last snapshot.
    void measure(const Snapshot& snapshot, SweepQuestions questions);

    const SweepAnswers& answers() const { return answers_; }

    /// Of a field that `measure` has seen, by its number.
    const Planes& planes(std::size_t field) const { return *answers_.planes.at(field); }

    /// Puts some Measures in use on this thread, as long as it lives.
    class Use {
    public:
        explicit Use(Measures& measures);
        Use(const Use&) = delete;
        Use& operator=(const Use&) = delete;
        ~Use();

    private:
        Measures* earlier_;
    };

    /// Where the answer is or goes. Null unless the Measures in use are of that snapshot.
    static std::shared_ptr<const Planes>* planes_in_use(const Grid& grid,
                                                        const std::vector<double>& field);
    static std::optional<Checkerboard>* checkerboard_in_use(const Snapshot& snapshot,
                                                            std::size_t axis);
    static std::optional<Motion>* motion_in_use(const Snapshot& snapshot,
                                                const std::array<double, 3>& frame);

private:
    const Snapshot* snapshot_ = nullptr;
    SweepAnswers answers_;
    std::array<bool, 3> asked_ = {};
    std::optional<std::array<double, 3>> frame_; ///< that of `answers_.motion`
    bool motion_was_asked_ = false;
};

/// The answer in that place, which `measure()` gives if there is no place or it is empty.
template <class Answer, class Measure> Answer remembered(Answer* place, const Measure& measure) {
    if (place != nullptr && !*place) {
        *place = measure();
    }
    return place != nullptr ? *place : measure();
}

} // namespace phasecheck
