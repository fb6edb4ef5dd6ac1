#pragma once

#include <functional>
#include <vector>

namespace phasecheck {

/// A channel between two walls without slip, filled with layers and driven along them.
struct LayeredChannel {
    double low_wall = 0;
    double high_wall = 1;
    std::function<double(double)> viscosity; ///< η(x)
    std::function<double(double)> force;     ///< per volume, at x
};

/// The steady velocity of (ηu′)′ = −force at each of the ascending places `x`. Every gap between
/// them is summed in 64 steps, so η and the force should be resolved by the places themselves.
std::vector<double> layered_velocity(const LayeredChannel& channel, const std::vector<double>& x);

} // namespace phasecheck
