#include "measure/kept_snapshot.hpp"

#include "measure/columns.hpp"
#include "measure/row_loops.hpp"
#include "phasecheck/base/work.hpp"

#include <algorithm>
#include <numeric>

namespace phasecheck {
namespace {

/// With fewer nodes, a copy takes no memory to speak of.
constexpr std::size_t nodes_worth_no_copy = std::size_t{1} << 15U;

/// Sets all but the values, which keep their memory.
void copy_frame(const Snapshot& from, Snapshot& into) {
    into.time = from.time;
    into.grid = from.grid;
    into.density_rounding = from.density_rounding;
    into.velocity_rounding = from.velocity_rounding;
    into.time_rounding = from.time_rounding;
    into.cruder = from.cruder;
    into.fields.resize(from.fields.size());
    for (std::size_t i = 0; i < from.fields.size(); ++i) {
        into.fields[i].name = from.fields[i].name;
        into.fields[i].rounding = from.fields[i].rounding;
    }
}

} // namespace

Snapshot without_values(const Snapshot& snapshot) {
    Snapshot frame;
    copy_frame(snapshot, frame);
    return frame;
}

void KeptSnapshot::keep(const Snapshot& snapshot) {
    std::vector<std::size_t> all(count_fields(snapshot));
    std::iota(all.begin(), all.end(), 0);
    keep(snapshot, all, 0);
}

void KeptSnapshot::keep(const Snapshot& snapshot, const std::vector<std::size_t>& fields,
                        double share) {
    copy_frame(snapshot, copy_);
    kept_.assign(count_fields(snapshot), false);
    for (const std::size_t field : fields) {
        kept_.at(field) = !numbered_field(snapshot, field).empty();
    }
    const bool can_reread = files_stay_ && snapshot.source &&
                            snapshot.grid.size() >= nodes_worth_no_copy &&
                            snapshot.source->describes(snapshot);
    source_ = can_reread ? snapshot.source : nullptr;
    copy_first_rows(snapshot, share);
}

void KeptSnapshot::copy_first_rows(const Snapshot& snapshot, double share) {
    const auto as_floats = [&](std::size_t field) {
        return source_ && source_->holds_floats(field);
    };
    copied_rows_ = source_ ? 0 : snapshot.grid.count(1) * snapshot.grid.count(2);
    if (source_ && !source_->is_quick()) {
        double all = 0;
        double copied = 0;
        for (std::size_t field = 0; field < kept_.size(); ++field) {
            all += numbered_field(snapshot, field).empty() ? 0 : 1;
            copied += !kept_[field] ? 0 : as_floats(field) ? 0.5 : 1;
        }
        const auto rows = static_cast<double>(snapshot.grid.count(1) * snapshot.grid.count(2));
        copied_rows_ =
            static_cast<std::size_t>(rows * std::min(share * all / std::max(copied, 0.5), 1.0));
    }
    floats_.resize(kept_.size());
    const std::size_t nodes = copied_rows_ * snapshot.grid.count(0);
    for (std::size_t field = 0; field < kept_.size(); ++field) {
        const std::vector<double>& values = numbered_field(snapshot, field);
        const std::size_t count = kept_[field] ? std::min(nodes, values.size()) : 0;
        std::vector<double>& doubles = numbered_field(copy_, field);
        make_room(doubles, as_floats(field) ? 0 : count);
        make_room(floats_[field], as_floats(field) ? count : 0);
        for_each_share(count, 4 * nodes_worth_no_copy, [&](std::size_t first, std::size_t end) {
            const std::span<const double> part = std::span(values).subspan(first, end - first);
            if (as_floats(field)) {
                narrow(part, floats_[field].data() + first);
            } else {
                std::ranges::copy(part, doubles.data() + first);
            }
        });
    }
}

const double* KeptSnapshot::in_memory(std::size_t field) const {
    return source_ ? nullptr : numbered_field(copy_, field).data();
}

Snapshot KeptSnapshot::whole() const {
    if (!source_) {
        return copy_;
    }
    Snapshot snapshot = without_values(copy_);
    std::vector<std::vector<double>*> fields;
    for (std::size_t field = 0; field < kept_.size(); ++field) {
        fields.push_back(kept_[field] ? &numbered_field(snapshot, field) : nullptr);
    }
    source_->read_whole(fields);
    return snapshot;
}

void KeptSnapshot::require_intact() const {
    if (source_) {
        source_->reader()->finish();
    }
}

void KeptSnapshot::Reader::read(const RowRange& rows, std::span<double* const> into) {
    const Grid& grid = kept_.copy_.grid;
    const std::size_t first = grid.index(0, rows.begin[1], rows.begin[2]);
    const std::size_t end = grid.index(grid.count(0), rows.end[1] - 1, rows.end[2] - 1);
    const bool is_one_run = end - first == rows.rows() * grid.count(0);
    if (kept_.source_ && (!is_one_run || end > kept_.copied_rows_ * grid.count(0))) {
        if (!files_) {
            files_ = kept_.source_->reader();
        }
        files_->read(rows, into);
        return;
    }
    for (std::size_t field = 0; field < into.size(); ++field) {
        if (into[field] != nullptr && !kept_.floats_[field].empty()) {
            widen(std::span(kept_.floats_[field]).subspan(first, end - first), into[field]);
        } else if (double* place = into[field]) {
            for_each_row(rows, [&](std::size_t j, std::size_t k) {
                place = std::copy_n(&numbered_field(kept_.copy_, field)[grid.index(0, j, k)],
                                    grid.count(0), place);
            });
        }
    }
}

void AnyField::require_intact() const {
    if (kept_ != nullptr) {
        kept_->require_intact();
    }
}

FieldRows::FieldRows(const AnyField& field, const Sweep& sweep, std::size_t batches)
    : field_(field), sweep_(sweep) {
    if (field.values_ == nullptr) {
        reader_.emplace(*field.kept_);
        batches_.resize(batches);
    }
}

const double* FieldRows::from_files(std::size_t j, std::size_t k) {
    auto batch = std::ranges::find_if(batches_, [&](const Batch& each) {
        return k - each.rows.begin[2] < each.rows.count(2) &&
               j - each.rows.begin[1] < each.rows.count(1);
    });
    if (batch == batches_.end()) {
        batch = std::ranges::min_element(batches_, {}, &Batch::last_use);
        batch->rows = sweep_.batch(sweep_.batch_at(j, k));
        batch->values = aligned_room(batch->room, batch->rows.rows() * sweep_.count(0));
        std::vector<double*> into(field_.number_ + 1);
        into.back() = batch->values;
        reader_.value().read(batch->rows, into);
    }
    batch->last_use = ++uses_;
    const RowRange& rows = batch->rows;
    return &batch->values[sweep_.count(0) *
                          (j - rows.begin[1] + rows.count(1) * (k - rows.begin[2]))];
}

} // namespace phasecheck
