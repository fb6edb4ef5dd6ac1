#pragma once

#include "phasecheck/reference/pseudopotential.hpp"

namespace phasecheck {

/// The k and s of K = k/ρ + s/ψ², a form that covers every forcing.
struct ForcingWeights {
    double per_density = 0;
    double per_psi_squared = 0;
};

ForcingWeights forcing_weights(const ForcingScheme& scheme);

/// Throws an InputError that names a value that is out of range or has no use.
const ForcingScheme& validated_scheme(const ForcingScheme& scheme);

} // namespace phasecheck
