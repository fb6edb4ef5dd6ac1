#pragma once

#include "command_line/arguments.hpp"

#include <string>
#include <vector>

namespace phasecheck {

/// The values that `--sweep` gives to one option of the condition.
struct Sweep {
    std::string option; ///< such as "--viscosity"
    std::vector<double> values = {};
};

/// Each `--sweep NAME=FROM:TO:COUNT[:log]` or `--sweep NAME=A,B,...`, in the order given.
std::vector<Sweep> parse_sweeps(const Arguments& arguments);

/// Every combination of the sweeps' values. The last sweep varies fastest.
std::vector<std::vector<double>> sweep_points(const std::vector<Sweep>& sweeps);

} // namespace phasecheck
