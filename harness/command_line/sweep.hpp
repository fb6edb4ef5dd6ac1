#pragma once

#include "command_line/arguments.hpp"

#include <string>
#include <vector>

namespace phasecheck {

/// The values that `--sweep` gives to one option, or to one constant of the fluid.
struct SweptOption {
    std::string name; ///< such as "pressure-fraction" or "G"
    std::vector<double> values = {};
};

/// Every combination of the values of each `--sweep NAME=FROM:TO:COUNT[:log]` or
/// `--sweep NAME=A,B,...`. The last sweep varies fastest.
class SweepTable {
public:
    explicit SweepTable(const Arguments& arguments);

    std::size_t size() const { return points_.size(); }

    /// The arguments, with the swept options set to their values at one point.
    Arguments arguments_at(std::size_t point) const;

    /// A column for each sweep, and then those of `header`, with one of `rows` for each point.
    std::string csv(const std::string& header, const std::vector<std::string>& rows) const;

private:
    Arguments arguments_;
    std::vector<SweptOption> sweeps_;
    std::vector<std::vector<double>> points_;
};

} // namespace phasecheck
