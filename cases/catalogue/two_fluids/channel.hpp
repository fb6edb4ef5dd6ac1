// The exact flow of stored or simulated layers, and the changes that might explain another.

#pragma once

#include "catalogue/two_fluids/profiles.hpp"

namespace phasecheck::two_fluids {

/// All that the velocity in a layered channel depends on.
struct Channel {
    std::vector<double> x = {};              ///< the nodes
    std::function<double(double)> fraction;  ///< c(x)
    std::function<double(double)> density;   ///< ρ(c)
    std::function<double(double)> viscosity; ///< η(c)
    Drive drive = {};
    double wall_gap = 0.5; ///< from an end node to its wall, in cells

    std::vector<double> velocity() const;
};

/// Two fluids have their exact profile. A one-component fluid keeps its written density, which its
/// walls may change, and which other cases judge.
Channel channel_of(const Situation& situation, const Layers& layers, const Drive& drive);

/// The largest gap between two profiles, over the peak of the second.
double profile_error(const std::vector<double>& measured, const std::vector<double>& exact);

struct ChannelCause {
    std::string key;
    std::string wording;
    double error = 0; ///< that is left
};

/// The one change to the declared channel that comes closest to this velocity.
ChannelCause closest_change(const Situation& situation, const Channel& declared,
                            const std::vector<double>& measured);

} // namespace phasecheck::two_fluids
