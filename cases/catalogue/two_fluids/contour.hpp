// The contour c = ½ of one drop, and the circle or the sphere through it.

#pragma once

#include "catalogue/two_fluids/profiles.hpp"

namespace phasecheck::two_fluids {

using Place = std::array<double, 3>;

/// An end of the domain.
struct Face {
    std::size_t axis = 0;
    bool high = false;
};

struct Contour {
    std::vector<std::size_t> axes = {}; ///< the two or three along which c varies
    /// Where the contour cuts the lines of the grid. A drop across periodic edges is made whole.
    std::vector<Place> points = {};
    bool second_inside = true;      ///< the drop is of the second fluid
    std::vector<Face> touched = {}; ///< walls or planes of symmetry that the drop lies against
    Place periods = {};             ///< zero along an axis with such a face, or not in `axes`
};

/// Empty unless one fluid lies inside the other along two or three axes.
std::optional<Contour> find_contour(const Fractions& fractions);

struct Ball {
    Place centre = {};
    double radius = 0;
    double misfit = 0; ///< the farthest that a point is from it
};

/// Empty if there are too few points, or they lie on a plane.
std::optional<Ball> fit_ball(const std::vector<Place>& points,
                             const std::vector<std::size_t>& axes);

Place place_of_node(const Grid& grid, std::size_t node);

/// The points and the circle, in the plane of two axes. A sphere is turned about `up` into it.
Plot contour_plot(const Contour& contour, const Ball& ball, std::size_t up);

/// One free drop, or a part of it against planes of symmetry, with its profile.
struct RoundDrop {
    Contour contour = {};
    Ball ball = {};
    NodeDistances distances = {};          ///< from the ball's centre
    std::vector<ProfilePoint> points = {}; ///< for a plot
    DiffuseDrop exact = {};
    double shift = 0; ///< of c, with its sign
    ProfileFit profile = {};
    std::string mismatch = {}; ///< why the fields hold no such drop; empty if they do
};

RoundDrop find_drop(const Fractions& fractions, const PhaseFieldModel& model);

} // namespace phasecheck::two_fluids
