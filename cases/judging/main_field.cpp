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

Snapshot AsDensity::operator()(const Snapshot& snapshot) const {
    Snapshot shown = with_values(snapshot);
    if (const DensityField field = field_in(snapshot); field.number != density_field) {
        shown.density = std::move(numbered_field(shown, field.number));
        for (double& value : shown.density) {
            value = field.of(value);
        }
        shown.density_rounding = field.rounding;
    }
    shown.fields.clear();
    return shown;
}

DensityField AsDensity::field_in(const Snapshot& snapshot) const {
    const std::size_t number = field_number(snapshot, name_).value_or(density_field);
    if (number == density_field) {
        return {.rounding = snapshot.density_rounding};
    }
    // A wild value is the screen's to name; here it must only stay positive.
    return {number,
            shift_,
            phases_.gap() / 10,
            {0, rounding_of(snapshot, number).of(shift_ + phases_.bulk.highest)}};
}

std::optional<std::size_t> field_number(const Snapshot& snapshot, std::string_view name) {
    const auto found = std::ranges::find(snapshot.fields, name, &Snapshot::Field::name);
    if (name == "density" || found == snapshot.fields.end()) {
        return name == "density" ? std::optional(density_field) : std::nullopt;
    }
    return further_field(static_cast<std::size_t>(found - snapshot.fields.begin()));
}

} // namespace phasecheck
