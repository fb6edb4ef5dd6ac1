#include "measure/swept_snapshot.hpp"

#include "measure/row_loops.hpp"

#include <algorithm>
#include <type_traits>

namespace phasecheck {
namespace {

template <class Real> const Real* values_in_memory(const Snapshot& snapshot, std::size_t field) {
    if constexpr (std::is_same_v<Real, double>) {
        return numbered_field(snapshot, field).data();
    }
    return nullptr;
}

/// Rounds up to an odd number of the cache's lines, so that blocks of this size use all of its
/// sets.
template <class Real> std::size_t spread(std::size_t values) {
    constexpr std::size_t line = 64 / sizeof(Real);
    return ((values + line - 1) / line | 1U) * line;
}

} // namespace

bool fills_grid(const Snapshot& snapshot, std::size_t field) {
    return snapshot.is_unread ? has_field(snapshot, field)
                              : numbered_field(snapshot, field).size() == snapshot.grid.size();
}

const Rounding& rounding_of(const Snapshot& snapshot, std::size_t field) {
    return field == density_field     ? snapshot.density_rounding
           : is_velocity_field(field) ? snapshot.velocity_rounding
                                      : snapshot.fields.at(field - further_field(0)).rounding;
}

SweptSnapshot::SweptSnapshot(const Snapshot& snapshot)
    : SweptSnapshot(snapshot, snapshot.is_unread ? snapshot.source->order() : x_fastest) {
    files_ = snapshot.is_unread ? files_ : nullptr;
}

SweptSnapshot::SweptSnapshot(const Snapshot& snapshot, const AxisOrder& order)
    : snapshot_(snapshot), files_(snapshot.source.get()), order_(order) {
    if (order != x_fastest) {
        const auto& axes = snapshot.grid.axes;
        turned_ = Grid{{axes[order[0]], axes[order[1]], axes[order[2]]}};
    }
}

void SweptSnapshot::require_intact() const {
    if (files_ != nullptr) {
        files_->require_intact();
    }
}

template <class Real>
BlockReader<Real>::BlockReader(const SweptSnapshot& swept, std::vector<std::size_t> fields,
                               bool goes_back)
    : swept_(&swept), fields_(std::move(fields)), goes_back_(goes_back),
      files_(swept.files() != nullptr ? swept.files()->reader(swept.order(), goes_back) : nullptr),
      places_(count_fields(swept.snapshot())), first_rows_(places_.size()) {}

template <class Real>
const std::vector<const Real*>& BlockReader<Real>::read(const RowRange& rows) {
    const Grid& grid = swept_->grid();
    if (!files_) {
        for (const std::size_t field : fields_) {
            first_rows_[field] = values_in_memory<Real>(swept_->snapshot(), field) +
                                 grid.index(0, rows.begin[1], rows.begin[2]);
        }
        return first_rows_;
    }
    const std::size_t planes = goes_back_ ? rows.count(2) : 1; // those that are read apart
    const std::size_t pitch = spread<Real>(rows.rows() / planes * grid.count(0));
    Real* const room = aligned_room(room_, fields_.size() * planes * pitch);
    for (std::size_t plane = 0; plane < planes; ++plane) {
        RowRange part = rows;
        part.begin[2] += plane;
        part.end[2] -= planes - 1 - plane;
        for (std::size_t i = 0; i < fields_.size(); ++i) {
            first_rows_[fields_[i]] = room + i * planes * pitch;
            places_[fields_[i]] = room + (i * planes + plane) * pitch;
        }
        files_->read(part, std::span<Real* const>(places_));
    }
    return first_rows_;
}

template <class Real> std::size_t BlockReader<Real>::plane_pitch(const RowRange& rows) const {
    const std::size_t nodes =
        swept_->grid().count(0) * (files_ ? rows.count(1) : swept_->grid().count(1));
    return files_ && goes_back_ ? spread<Real>(nodes) : nodes;
}

template <class Real>
FieldRows<Real>::FieldRows(const SweptSnapshot& swept, std::size_t field, const Sweep& sweep,
                           std::size_t batches)
    : sweep_(sweep) {
    if (swept.files() == nullptr) {
        in_memory_ = values_in_memory<Real>(swept.snapshot(), field);
    } else {
        files_ = swept.files()->reader(swept.order(), false);
        into_.resize(field + 1);
        batches_.resize(batches);
    }
}

template <class Real> const Real* FieldRows<Real>::from_files(std::size_t j, std::size_t k) {
    auto batch = std::ranges::find_if(batches_, [&](const Batch& each) {
        return k - each.rows.begin[2] < each.rows.count(2) &&
               j - each.rows.begin[1] < each.rows.count(1);
    });
    if (batch == batches_.end()) {
        batch = std::ranges::min_element(batches_, {}, &Batch::last_use);
        batch->rows = sweep_.batch(sweep_.batch_at(j, k));
        into_.back() = batch->values =
            aligned_room(batch->room, batch->rows.rows() * sweep_.count(0));
        files_->read(batch->rows, std::span<Real* const>(into_));
    }
    batch->last_use = ++uses_;
    const RowRange& rows = batch->rows;
    return &batch->values[sweep_.count(0) *
                          (j - rows.begin[1] + rows.count(1) * (k - rows.begin[2]))];
}

void Lookahead::add(SnapshotSource::Reader* reader) {
    if (reader != nullptr) {
        readers_.push_back(reader);
    }
}

const char* Lookahead::take(const void* own, std::size_t bytes) const {
    for (SnapshotSource::Reader* reader : readers_) {
        if (const char* const upcoming = reader->take_upcoming(bytes)) {
            return upcoming;
        }
    }
    return static_cast<const char*>(own);
}

template class BlockReader<float>;
template class BlockReader<double>;
template class FieldRows<float>;
template class FieldRows<double>;

} // namespace phasecheck
