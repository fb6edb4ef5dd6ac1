#pragma once

#include "phasecheck/formats/output_reader.hpp"
#include "planning/identity.hpp"

#include <string>

namespace phasecheck {

/// One run that `check` was given, with all that is known of it before it is judged.
struct StoredRun {
    Description description;
    double resolution = not_measured; ///< ξ in cells; unknown without κ
    ProblemIdentity identity = {};
    std::shared_ptr<OutputReader> output = {};

    const std::string& id() const { return description.trial.header.id; }
};

} // namespace phasecheck
