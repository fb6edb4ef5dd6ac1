#include "judging/main_field.hpp"

#include "measure/kept_snapshot.hpp"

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
    Snapshot whole = with_values(snapshot);
    shown_ = without_values(snapshot);
    shown_.velocity = std::move(whole.velocity);
    shown_.density = std::move(numbered_field(whole, field.number));
    for (double& value : shown_.density) {
        value = field.of(value);
    }
    shown_.density_rounding = field.rounding;
    return shown_;
}

DensityField AsDensity::field_in(const Snapshot& snapshot) const {
    const std::size_t number = field_number(snapshot, name_).value_or(density_field);
    if (number == density_field) {
        return {.rounding = snapshot.density_rounding};
    }
    // A wild value is the screen's to name; here it must only stay positive.
    return {
        number,
        shift_,
        phases_.gap() / 10,
        {0, snapshot.fields[number - further_field(0)].rounding.of(shift_ + phases_.bulk.highest)}};
}

std::optional<std::size_t> field_number(const Snapshot& snapshot, std::string_view name) {
    const auto found = std::ranges::find(snapshot.fields, name, &Snapshot::Field::name);
    if (name == "density" || found == snapshot.fields.end()) {
        return name == "density" ? std::optional(density_field) : std::nullopt;
    }
    return further_field(static_cast<std::size_t>(found - snapshot.fields.begin()));
}

} // namespace phasecheck
