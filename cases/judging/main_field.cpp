#include "judging/main_field.hpp"

#include <algorithm>

namespace phasecheck {

AsDensity::AsDensity(const Model& model)
    : name_(model.kind().fields.front().name), phases_(model.phases()),
      shift_(name_ == "density" ? 0 : 2 * phases_.gap() - phases_.bulk.lowest) {
    for (FieldRange* range : {&phases_.bulk, &phases_.unstable}) {
        *range = {range->lowest + shift_, range->highest + shift_};
    }
}

const Snapshot& AsDensity::operator()(const Snapshot& snapshot) {
    if (name_ == "density") {
        return snapshot;
    }
    const DensityField field = field_in(snapshot);
    const std::vector<double>& values = numbered_field(snapshot, field.number);
    shown_ = without_values(snapshot);
    shown_.velocity = snapshot.velocity;
    make_room(shown_.density, values.size());
    std::ranges::transform(values, shown_.density.begin(),
                           [&](double value) { return field.of(value); });
    shown_.density_rounding = field.rounding;
    return shown_;
}

DensityField AsDensity::field_in(const Snapshot& snapshot) const {
    const std::size_t number = field_number(snapshot, name_).value_or(0);
    if (number == 0) {
        return {.rounding = snapshot.density_rounding};
    }
    // A wild value is the screen's to name; here it must only stay positive.
    return {number,
            shift_,
            phases_.gap() / 10,
            {0, snapshot.fields[number - 4].rounding.of(shift_ + phases_.bulk.highest)}};
}

std::optional<std::size_t> field_number(const Snapshot& snapshot, std::string_view name) {
    const auto found = std::ranges::find(snapshot.fields, name, &Snapshot::Field::name);
    if (name == "density" || found == snapshot.fields.end()) {
        return name == "density" ? std::optional<std::size_t>(0) : std::nullopt;
    }
    return 4 + static_cast<std::size_t>(found - snapshot.fields.begin());
}

} // namespace phasecheck
