#pragma once

#include <string>
#include <vector>

namespace phasecheck::reports {

struct Tick {
    double value = 0;
    std::string label = {}; ///< empty for a minor tick
};

struct Axis {
    double low = 0;
    double high = 1;
    bool log = false;
    std::vector<Tick> ticks = {};
    /// Such as " − 1.25", to follow the axis's label, if the ticks show only what is left of it.
    std::string offset = {};

    /// False for a value that is not finite, or not positive on a log axis.
    bool shows(double value) const;

    /// 0 at the low end and 1 at the high one.
    double fraction(double value) const;
};

/// An axis that holds every value that it can show. It is linear if no value is positive.
Axis make_axis(const std::vector<double>& values, bool log);

} // namespace phasecheck::reports
