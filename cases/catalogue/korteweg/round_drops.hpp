#pragma once

#include "catalogue/one_component/layout.hpp"
#include "judging/case.hpp"
#include "measure/disc.hpp"

namespace phasecheck {

// One round drop or bubble in a periodic box: what the cases built on it share.

inline const Criterion radial_criterion = {
    "radial_profile", 0.02, Role::accuracy,
    "The largest departure at any node, as a fraction of the density jump: that of the flat "
    "profile, four times over at half its resolution."};

inline const OptionSpec drop_dimensions_option = {"dimensions", "2 for a disc, 3 for a sphere (2)",
                                                  2, 3, true};
inline const OptionSpec bubble_option = {"bubble", "1 for vapour inside and liquid outside (0)", 0,
                                         1, true};

/// The shape that the options of `run` ask for.
DropletShape shape_asked(const Situation& situation);

/// The radius of a disc or a sphere of the drop's size. It is exact between nodes, but it is not
/// quite where the density passes the middle.
double rough_radius(const Disc& disc);

struct MatchedDrop {
    double radius = 0;
    Droplet exact = {};
    /// The exact densities at the Disc's two nodes. In a small box, both feel the interface's tail.
    double inside = 0;
    double outside = 0;
};

/// The exact drop of the same size. If there is none, or `run` asked for another shape, it says so
/// in the findings.
std::optional<MatchedDrop> match_drop(const Situation& situation, const std::optional<Disc>& disc,
                                      Findings& findings);

/// Checks the density at every node, and for a checkerboard; and plots the profile.
void check_round_profile(const Situation& situation, const Snapshot& snapshot, const Disc& disc,
                         const MatchedDrop& drop, Findings& findings);

/// The distance to a point of a periodic problem, or to its nearest image.
double periodic_distance(const Problem& problem, const Point& from, const Point& to);

} // namespace phasecheck
