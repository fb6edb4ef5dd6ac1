#pragma once

#include "command_line/arguments.hpp"

#include "phasecheck/reference/pseudopotential.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// What the options of the model gave, and nothing else.
struct ModelFlags {
    std::optional<std::string> name = {};
    std::optional<Forcing> forcing = {};
    std::optional<double> tau = {};
    std::optional<double> sigma = {};
    std::optional<double> beta = {};

    /// `scheme`, with what was given in place of its own values. Another forcing drops its σ.
    ForcingScheme laid_over(ForcingScheme scheme) const;
};

/// The options that choose a model, and the scheme of a pseudopotential one.
OptionGroup model_options();

/// Refuses flags that contradict each other. It requires none, since an adapter may give the rest.
ModelFlags model_flags(const Arguments& arguments);

} // namespace phasecheck
