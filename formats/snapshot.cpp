#include "phasecheck/formats/snapshot.hpp"

#include "phasecheck/formats/snapshot_source.hpp"

#include <algorithm>
#include <utility>

namespace phasecheck {

std::optional<Snapshot::FieldView> Snapshot::field(std::string_view name) const {
    const auto if_written = [](const std::vector<double>& values, Rounding rounding) {
        return values.empty() ? std::nullopt : std::optional(FieldView{values, rounding});
    };
    if (name == "density") {
        return if_written(density, density_rounding);
    }
    constexpr std::array<std::string_view, 3> components = {"velocity_x", "velocity_y",
                                                            "velocity_z"};
    for (std::size_t axis = 0; axis < components.size(); ++axis) {
        if (name == components.at(axis)) {
            return if_written(velocity.at(axis), velocity_rounding);
        }
    }
    for (const Field& further : fields) {
        if (further.name == name) {
            return if_written(further.values, further.rounding);
        }
    }
    return std::nullopt;
}

bool has_field(const Snapshot& snapshot, std::size_t number) {
    return snapshot.is_unread ? snapshot.source->has(number)
                              : !numbered_field(snapshot, number).empty();
}

std::vector<std::size_t> written_fields(const Snapshot& snapshot) {
    std::vector<std::size_t> fields;
    for (std::size_t field = 0; field < count_fields(snapshot); ++field) {
        if (has_field(snapshot, field)) {
            fields.push_back(field);
        }
    }
    return fields;
}

void move_memory(Snapshot& from, Snapshot& to) {
    for (std::size_t i = 0; i < std::min(count_fields(from), count_fields(to)); ++i) {
        numbered_field(to, i) = std::exchange(numbered_field(from, i), {});
    }
}

Snapshot with_values(Snapshot snapshot) {
    if (snapshot.is_unread) {
        snapshot.source->fill(snapshot);
    }
    snapshot.source.reset();
    return snapshot;
}

} // namespace phasecheck
