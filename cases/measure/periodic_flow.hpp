#pragma once

#include "measure/spectrum.hpp"
#include "phasecheck/solvers/snapshot.hpp"

#include <optional>
#include <string>
#include <variant>

namespace phasecheck {

/// A snapshot of a periodic box, with each node once.
struct PeriodicFlow {
    double time = 0;
    PeriodicBox box = {};
    /// Those with eight or more nodes. The fields do not vary along any other.
    std::vector<std::size_t> axes = {};
    std::vector<double> density = {};
    std::array<std::vector<double>, 3> velocity = {}; ///< there is one along each of `axes`
    Rounding density_rounding = {};
    Rounding velocity_rounding = {};
    double time_error = 0;
};

/// What a case needs and a snapshot lacks, in words.
struct Unsuitable {
    std::string reason;
};

/// With `may_repeat`, a last plane of nodes that is a copy of the first is left out.
std::variant<PeriodicFlow, Unsuitable> periodic_flow(const Snapshot& snapshot, bool may_repeat);

} // namespace phasecheck
