#include "measure/measures.hpp"

#include <utility>

namespace phasecheck {
namespace {

thread_local Measures* measures_in_use = nullptr;

} // namespace

void Measures::start(const Snapshot& snapshot) {
    snapshot_ = &snapshot;
    answers_ = {};
    answers_.planes.resize(count_fields(snapshot));
    asked_ = {};
    motion_was_asked_ = false;
}

void Measures::measure(const Snapshot& snapshot, SweepQuestions questions) {
    questions.wants_planes = true;
    questions.checkerboards = asked_;
    questions.frame = motion_was_asked_ ? frame_ : std::nullopt;
    start(snapshot);
    answers_ = sweep_snapshot(snapshot, questions);
}

Measures::Use::Use(Measures& measures) : earlier_(std::exchange(measures_in_use, &measures)) {}

Measures::Use::~Use() {
    measures_in_use = earlier_;
}

std::shared_ptr<const Planes>* Measures::planes_in_use(const Grid& grid,
                                                       const std::vector<double>& field) {
    Measures* const own = measures_in_use;
    for (std::size_t i = 0; own != nullptr && i < own->answers_.planes.size(); ++i) {
        if (&grid == &own->snapshot_->grid && &field == &numbered_field(*own->snapshot_, i)) {
            return &own->answers_.planes[i];
        }
    }
    return nullptr;
}

std::optional<Checkerboard>* Measures::checkerboard_in_use(const Snapshot& snapshot,
                                                           std::size_t axis) {
    Measures* const own = measures_in_use;
    if (own == nullptr || own->snapshot_ != &snapshot) {
        return nullptr;
    }
    own->asked_.at(axis) = true;
    return &own->answers_.checkerboards.at(axis);
}

std::optional<Motion>* Measures::motion_in_use(const Snapshot& snapshot,
                                               const std::array<double, 3>& frame) {
    Measures* const own = measures_in_use;
    if (own == nullptr || own->snapshot_ != &snapshot) {
        return nullptr;
    }
    own->motion_was_asked_ = true;
    if (std::exchange(own->frame_, frame) != frame) {
        own->answers_.motion.reset();
    }
    return &own->answers_.motion;
}

} // namespace phasecheck
