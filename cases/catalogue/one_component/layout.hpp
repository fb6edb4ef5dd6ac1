#pragma once

#include "judging/case.hpp"

#include <functional>
#include <string>

namespace phasecheck {

// Building blocks for problems.

/// The models that a case serves if it asks only what every OneComponentModel answers.
inline std::vector<std::string> one_component_models() {
    return {default_model, "pseudopotential"};
}

inline const OptionSpec period_option = {
    "period", "for `check`: the period, if the output repeats its first node at the end", 1e-300,
    1e300};

/// A flat problem whose nodes sit at the centres of cells that fill about this length.
/// Throws an InputError if the grid would be too large to run.
Problem flat_problem(const std::string& case_name, const Situation& situation, double length,
                     BoundaryKind ends);

/// A periodic box with about these sides, one for each dimension, and a fluid at rest in it.
/// Throws an InputError if the grid would be too large to run.
Problem periodic_problem(const std::string& case_name, const Situation& situation,
                         const std::vector<double>& sides);

/// The length that the cells of a problem fill along an axis.
double domain_length(const Problem& problem, std::size_t axis = 0);

using Point = std::array<double, 3>;

/// A value for each node of a problem.
std::vector<double> field_of(const Problem& problem, const std::function<double(const Point&)>& at);

void set_density(Problem& problem, const std::function<double(double)>& density_at);

/// Zero, then `count` even steps to the end.
std::vector<double> even_times(double end, std::size_t count);

/// The shape of the flat interface at rest, stretched between two other densities and widened.
std::function<double(double)> interface_shape(const OneComponentModel& model, double vapour_density,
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
