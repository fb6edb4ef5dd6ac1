#pragma once

#include "case.hpp"

#include <functional>
#include <string>

namespace phasecheck {

// Building blocks for problems.

inline const OptionSpec period_option = {
    "period", "for `check`: the period, if the output repeats its first node at the end", 1e-300,
    1e300};

/// A flat problem whose nodes sit at the centres of cells that fill about this length.
/// Throws an InputError if the grid would be too large to run.
Problem flat_problem(const std::string& case_name, const Situation& situation, double length,
                     BoundaryKind ends);

/// The length that the cells of a problem fill along x.
double domain_length(const Problem& problem);

void set_density(Problem& problem, const std::function<double(double)>& density_at);

/// Zero, then `count` even steps to the end.
std::vector<double> even_times(double end, std::size_t count);

/// The shape of the flat interface at rest, stretched between two other densities and widened.
std::function<double(double)> interface_shape(const Fluid& fluid, double vapour_density,
                                              double liquid_density, double widening = 1);

/// The time that sound takes through this much vapour and liquid and back.
double round_trip(const Fluid& fluid, double vapour_extent, double liquid_extent);

/// The e-folding time in which viscosity in the front lets two phases with these extents creep to
/// rest.
double creep_time(const Fluid& fluid, double vapour_extent, double liquid_extent);

/// The e-folding time of the slowest motion of two phases at rest with these extents.
double settling_time(const Fluid& fluid, double vapour_extent, double liquid_extent);

/// Two phases that start off coexistence, with supersaturated vapour and too wide an interface,
/// and the time to come to rest. Periodic ends hold a slab; walls hold one front.
Problem relaxing_phases(const std::string& case_name, const Situation& situation, BoundaryKind ends,
                        double widening);

} // namespace phasecheck
