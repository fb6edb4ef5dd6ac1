#pragma once

#include "measure/change.hpp"
#include "phasecheck/reference/model.hpp"

namespace phasecheck {

/// Shows a model's first field as a density, for the measures that all models share: where the
/// fields jump, and how a run starts. A field of either sign is shifted, so that its phases lie at
/// two and three times their gap.
class AsDensity {
public:
    explicit AsDensity(const Model& model);

    /// The phases, in the values that the snapshots then have.
    const Phases& phases() const { return phases_; }

    /// A copy with its values. The snapshot must have the field.
    Snapshot operator()(const Snapshot& snapshot) const;

    /// The same without a copy: where the field is, and what makes it a density.
    DensityField field_in(const Snapshot& snapshot) const;

private:
    std::string name_;
    Phases phases_;
    double shift_ = 0;
};

/// The number of the field with this name, if the snapshot has a place for it.
std::optional<std::size_t> field_number(const Snapshot& snapshot, std::string_view name);

} // namespace phasecheck
