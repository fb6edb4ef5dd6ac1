#pragma once

#include "judging/case.hpp"
#include "measure/line.hpp"

namespace phasecheck {

/// A judge that sees each snapshot flattened to a line. The screen's sums are enough for that, so
/// large output is judged straight from its files.
class LineJudge : public Judge {
public:
    /// `period` is the length of the domain, if that is known.
    explicit LineJudge(std::optional<double> period = {}) : period_(period) {}

    void observe(const Snapshot& snapshot) final { observe_line(flatten(snapshot, period_)); }
    bool needs_values() const final { return false; }

protected:
    virtual void observe_line(Line line) = 0;

private:
    std::optional<double> period_;
};

} // namespace phasecheck
