#pragma once

#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/model_choice.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// A user's tolerance for one check. With both parts, the larger allowance holds.
struct ToleranceOverride {
    std::optional<double> relative = {};
    std::optional<double> absolute = {};
};

struct Tolerances {
    std::optional<double> headline = {}; ///< `--tolerance`: for the case's main checks
    std::map<std::string, ToleranceOverride> by_check = {};
};

/// What a user asks of one case. Whatever is unset takes the case's default.
struct Settings {
    FluidChoice fluid = {};
    std::string fluid_table = {}; ///< the file that `fluid.custom` came from, to repeat the run
    std::optional<double> pressure_fraction = {};
    std::optional<double> viscosity = {};
    std::optional<ViscosityLaw> viscosity_law = {};
    std::vector<double> resolutions = {};       ///< ξ in cells; several make a refinement study
    std::map<std::string, double> options = {}; ///< the case's own, from `--set NAME=VALUE`
    Tolerances tolerances = {};
    /// The user named `fluid.eos`. That alone tells a request for Landau from no request at all.
    bool eos_named = false;
    ModelParameters model_parameters = {}; ///< laid over those that the solver declares
};

struct Request {
    std::string case_name;
    Settings settings = {};
    std::string known_failure = {};
    std::string origin = {}; ///< "FILE:LINE" of a suite's entry, for messages
};

/// `base`, with everything that `top` sets laid over it.
Settings overlay(Settings base, const Settings& top);

/// A pressure law from a text table whose first two columns are density and pressure.
EquationOfStatePtr load_fluid_table(const std::string& file);

} // namespace phasecheck
