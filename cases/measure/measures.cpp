#include "measure/measures.hpp"

#include <utility>

namespace phasecheck {
namespace {

thread_local Measures* measures_in_use = nullptr;

} // namespace

void Measures::start(const Snapshot& snapshot) {
    snapshot_ = &snapshot;
    planes_.assign(count_fields(snapshot), nullptr);
    checkerboards_ = {};
    asked_ = {};
}

void Measures::measure(const Snapshot& snapshot, const Sweep& sweep,
                       std::vector<Sweep::Gauge> others) {
    const std::array<bool, 3> asked = asked_;
    start(snapshot);
    std::vector<std::optional<PlaneSums>> sums(planes_.size());
    for (std::size_t field = 0; field < sums.size(); ++field) {
        if (const std::vector<double>& values = numbered_field(snapshot, field);
            values.size() == snapshot.grid.size()) {
            others.push_back(sums[field].emplace(sweep).gauge(values));
        }
    }
    std::array<std::optional<CheckerboardSearch>, 3> searches;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (asked[axis]) {
            others.push_back(searches[axis].emplace(snapshot, axis, sweep).gauge());
        }
    }
    sweep.run(others);
    for (std::size_t field = 0; field < sums.size(); ++field) {
        if (const std::optional<PlaneSums>& own = sums[field]) {
            planes_[field] = std::make_shared<const Planes>(own->result());
        }
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const std::optional<CheckerboardSearch>& search = searches[axis]) {
            checkerboards_[axis] = search->result();
        }
    }
}

Measures::Use::Use(Measures& measures) : earlier_(std::exchange(measures_in_use, &measures)) {}

Measures::Use::~Use() {
    measures_in_use = earlier_;
}

std::shared_ptr<const Planes>* Measures::planes_in_use(const Grid& grid,
                                                       const std::vector<double>& field) {
    Measures* const own = measures_in_use;
    for (std::size_t i = 0; own != nullptr && i < own->planes_.size(); ++i) {
        if (&grid == &own->snapshot_->grid && &field == &numbered_field(*own->snapshot_, i)) {
            return &own->planes_[i];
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
    return &own->checkerboards_.at(axis);
}

} // namespace phasecheck
