// What the problems of two fluids share. They are in lattice units.

#pragma once

#include "catalogue/two_fluids/contour.hpp"

namespace phasecheck::two_fluids {

/// A periodic box at rest, with no pressure, whose sides are so many thicknesses long. A flat
/// problem gives one side, and gets four nodes along y if the solver has that axis.
Problem resting_box(const std::string& name, const Situation& situation,
                    const Capabilities& capabilities, const std::vector<double>& sides);

/// The length of the box along an axis. Its nodes stand in the middle of their cells, from 0.
double box_side(const Problem& problem, std::size_t axis);

void set_fractions(Problem& problem, const std::function<double(const Place&)>& fraction);

/// So many equal intervals of whole steps, which last at least this long.
std::vector<double> whole_steps(double duration, int intervals);

/// The time in which shear, and a lattice's sound, die down by a factor e in a wave this long.
double viscous_time(const FluidPair& fluids, double wavelength);

/// Lowers γ, if need be, until γ/ρ is no more than this on the usual grid.
void limit_tension(Situation& situation, double usual_tension);

/// Lays a drop across the periodic edges, with this thickness and this shift of both fluids.
void set_drop(Problem& problem, double radius, double thickness, double shift, bool second_inside);

} // namespace phasecheck::two_fluids
