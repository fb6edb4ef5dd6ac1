#pragma once

#include "phasecheck/formats/toml_table.hpp"
#include "phasecheck/reference/fluid_pair.hpp"

namespace phasecheck {

/// How much of the `[fluid]` of a phase-field model a file must give.
enum class FluidKeys {
    conventions, ///< the phase values and the viscosity law; the rest may keep its defaults
    constants,   ///< all but the viscosity law
    all,
};

/// The viscosity law is never needed for fluids that are alike. Throws an InputError.
FluidPair read_fluid_pair(const TomlTable& table, FluidKeys needed);

} // namespace phasecheck
