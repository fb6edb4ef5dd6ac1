#pragma once

#include "phasecheck/reports/report.hpp"

#include <optional>
#include <string>

namespace phasecheck {

struct BaselineRule {
    /// How far a relative error may grow beyond the two measurements' uncertainties. For a check
    /// with a tolerance below 0.2%, it shrinks in proportion to the tolerance.
    double margin = 2e-4;
    /// If set, cost that grew by more than this fraction is a regression.
    std::optional<double> cost_margin = {};
};

/// The paths are only quoted in the result, to say how to accept the new values.
Comparison compare_reports(const Report& baseline, const Report& current, const BaselineRule& rule,
                           const std::string& baseline_path, const std::string& current_path);

} // namespace phasecheck
