#include "measure/kept_snapshot.hpp"

#include <algorithm>

namespace phasecheck {

Snapshot without_values(const Snapshot& snapshot) {
    Snapshot frame = {.time = snapshot.time,
                      .grid = snapshot.grid,
                      .density_rounding = snapshot.density_rounding,
                      .velocity_rounding = snapshot.velocity_rounding,
                      .time_rounding = snapshot.time_rounding,
                      .cruder = snapshot.cruder};
    for (const Snapshot::Field& field : snapshot.fields) {
        frame.fields.push_back({field.name, {}, field.rounding});
    }
    return frame;
}

void KeptSnapshot::keep(const Snapshot& snapshot) {
    keep(snapshot, written_fields(snapshot), Use::rare);
}

void KeptSnapshot::keep(const Snapshot& snapshot, std::vector<std::size_t> fields, Use use) {
    kept_ = without_values(snapshot);
    std::erase_if(fields, [&](std::size_t field) { return !has_field(snapshot, field); });
    const std::size_t nodes = snapshot.grid.size();
    const std::shared_ptr<const SnapshotSource>& files = snapshot.source;
    if (snapshot.is_unread ||
        (files_stay_ && files && nodes >= fewest_unread_nodes && files->describes(snapshot) &&
         (use == Use::rare || files->is_quick()))) {
        kept_.source = files;
    } else {
        kept_.source = set_aside(snapshot, fields);
    }
    kept_.is_unread = kept_.source != nullptr;
    if (!kept_.is_unread) {
        for (const std::size_t field : fields) {
            numbered_field(kept_, field) = numbered_field(snapshot, field);
        }
    }
}

} // namespace phasecheck
