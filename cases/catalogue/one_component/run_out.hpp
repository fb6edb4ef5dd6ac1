#pragma once

#include "judging/findings.hpp"
#include "measure/fronts.hpp"
#include "phasecheck/reference/front.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// The end of a run in which the front has all but used up one phase. The front then feels that
/// end, so its speed no longer counts; but the snapshots must still look like that phase vanishing.
class RunOut {
public:
    RunOut(const Front& exact, double pressure_fraction);

    /// True if `sample`, which follows those that were kept, belongs to that end.
    bool takes(const std::vector<FrontSample>& kept, const FrontSample& sample);

    bool began() const { return last_kept_time_.has_value(); }

    void report(Findings& findings) const;

private:
    double extent_of(const FrontSample& sample) const;
    bool begins_with(const std::vector<FrontSample>& kept, const FrontSample& sample) const;
    std::string fault_of(const FrontSample& sample) const;

    bool evaporating_;
    double level_;
    double least_extent_;
    std::optional<double> last_kept_time_;
    double last_extent_ = 0;
    std::string fault_;
};

} // namespace phasecheck
