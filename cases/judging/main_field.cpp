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
    const Snapshot::FieldView field = snapshot.field(name_).value_or(Snapshot::FieldView());
    shown_ = snapshot;
    shown_.density.resize(field.values.size());
    // A wild value is the screen's to name; here it must only stay positive.
    std::ranges::transform(field.values, shown_.density.begin(), [&](double value) {
        return std::max(value + shift_, phases_.gap() / 10);
    });
    shown_.density_rounding = {0, field.rounding.of(shift_ + phases_.bulk.highest)};
    return shown_;
}

} // namespace phasecheck
