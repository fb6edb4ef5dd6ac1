// The profile of an interface of any shape, against the tanh.

#pragma once

#include "catalogue/two_fluids/judge.hpp"
#include "measure/radial.hpp"

namespace phasecheck::two_fluids {

/// c at one node, and how deep the node lies in the second fluid, from the contour c = ½.
struct ProfilePoint {
    double depth = 0;
    double c = 0;
};

struct ProfileFit {
    double thickness =
        0;             ///< of the tanh that fits best, with any offset and any shift of both bulks
    double misfit = 0; ///< the largest departure from that tanh
    double departure = 0; ///< the largest from the exact profile
    double rounding = 0;
};

/// The exact profile is the flat one of this thickness, with `shift` added to c.
ProfileFit fit_profile(const std::vector<ProfilePoint>& points, double thickness, double shift,
                       double rounding);

struct RoundProfile {
    std::vector<ProfilePoint> points = {}; ///< near the interface; of a large drop, a sample
    ProfileFit fit = {};                   ///< its departure is that of all nodes
};

/// The same for a drop of this radius.
RoundProfile fit_round_profile(const Fractions& fractions, const NodeDistances& distances,
                               double radius, bool second_inside, double thickness, double shift);

Plot profile_plot(std::vector<ProfilePoint> points, double thickness, double shift);

GridCriterion thickness_criterion(Role role = Role::accuracy);

/// The criterion for a drop, whose exact profile leaves out `DiffuseDrop::profile_error`.
Criterion curved(Criterion criterion, const DiffuseDrop& drop);

/// Flat layers, by where c crosses ½ along a line.
struct Layers {
    FractionLine flat = {};
    std::vector<double> places = {};     ///< of the interfaces, ascending
    std::vector<double> directions = {}; ///< +1 where c rises with x
    bool periodic = false;
    std::string mismatch = {}; ///< why the fields are not such layers; empty if they are

    /// From the nearest interface.
    double depth(double x) const;

    /// The thinnest layer between two interfaces, or twice the distance from one to an end.
    double thinnest() const;

    std::vector<ProfilePoint> points() const;
};

/// With `walled`, the two ends are never joined.
Layers find_layers(const Fractions& fractions, std::optional<double> period, bool walled);

} // namespace phasecheck::two_fluids
