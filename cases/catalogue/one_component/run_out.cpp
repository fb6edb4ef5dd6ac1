#include "catalogue/one_component/run_out.hpp"

#include "catalogue/one_component/front_findings.hpp"

#include <fmt/core.h>

#include <cmath>

namespace phasecheck {

RunOut::RunOut(const Front& exact, double pressure_fraction)
    : evaporating_(exact.speed > 0), level_((exact.vapour_density + exact.liquid_density) / 2),
      least_extent_(evaporating_
                        ? exact.profile.value().liquid_tail(
                              1e-4 * (1 - exact.vapour_density / exact.liquid_density))
                        : exact.profile.value().vapour_tail(1e-3 * (pressure_fraction - 1))) {}

double RunOut::extent_of(const FrontSample& sample) const {
    return (evaporating_ ? sample.liquid : sample.vapour).extent;
}

bool RunOut::begins_with(const std::vector<FrontSample>& kept, const FrontSample& sample) const {
    if (kept.size() < 2 || !fronts_persist(kept, kept.size() - 2)) {
        return false;
    }
    // Only a front that was on course to get this far is excused, not one that leaps or vanishes.
    const FrontSample& last = kept.back();
    const FrontSample& before = kept[kept.size() - 2];
    const double rate = (extent_of(before) - extent_of(last)) / (last.time - before.time);
    return extent_of(last) - rate * (sample.time - last.time) < least_extent_;
}

std::string RunOut::fault_of(const FrontSample& sample) const {
    if (sample.front_count > 2 || sample.checkerboard.density > checkerboard_criterion.tolerance) {
        return "the density breaks up";
    }
    if (sample.front_count == 0 && (sample.densities.lowest > level_) == evaporating_) {
        return "the wrong phase fills the domain";
    }
    // The vapour at an open end is held there, so only the liquid can vanish.
    if (evaporating_ && sample.front_count > 0 && !(extent_of(sample) < last_extent_)) {
        return "the liquid stops shrinking";
    }
    return "";
}

bool RunOut::takes(const std::vector<FrontSample>& kept, const FrontSample& sample) {
    if (!began()) {
        if (!begins_with(kept, sample)) {
            return false;
        }
        last_kept_time_ = kept.back().time;
        last_extent_ = extent_of(kept.back());
    }
    if (const std::string fault = fault_of(sample); fault_.empty() && !fault.empty()) {
        fault_ = fmt::format("{} at t = {:.6g}", fault, sample.time);
    }
    last_extent_ = extent_of(sample);
    return true;
}

void RunOut::report(Findings& findings) const {
    if (!fault_.empty()) {
        findings.withhold(fault_);
    } else if (last_kept_time_) {
        findings.hint(fmt::format("the {} runs short after t = {:.6g}, so later snapshots were not "
                                  "measured: each front needs "
                                  "its whole travel plus a depth of {:.4g}",
                                  evaporating_ ? "liquid" : "vapour", *last_kept_time_,
                                  least_extent_));
    }
}

} // namespace phasecheck
