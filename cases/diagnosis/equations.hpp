#pragma once

#include "diagnosis/evidence.hpp"
#include "equations/measured.hpp"

namespace phasecheck {

/// What the measured equations say is wrong.
struct EquationCause {
    std::optional<Diagnosis> diagnosis = {};
    /// Causes from other cases that say the same thing more precisely, and take its place.
    std::vector<std::string> sharper = {};
};

/// For equations that wrong weights explain in full.
EquationCause cause_from_weights(const MeasuredEquations& equations);

/// For equations that leave a remainder. It has no diagnosis if that bears no known mark.
EquationCause cause_from_remainders(const MeasuredEquations& equations);

} // namespace phasecheck
