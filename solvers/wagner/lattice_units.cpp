#include "wagner/lattice_units.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck::wagner {
namespace {

// The most that each may be, in lattice units.
constexpr double capillarity_limit = 0.15;  // κρ
constexpr double viscosity_limit = 1.0 / 3; // τ = 1.5
constexpr double sound_limit = 0.35;
constexpr double flow_limit = 0.15;

/// The limits on speeds are met at this many cells per ξ. Finer grids then meet them as well.
constexpr double coarsest_resolution = 4;

/// The densities that a run starts with or is drawn to.
DensityRange expected_densities(const Problem& problem) {
    const Saturation& saturation = problem.fluid.saturation();
    const auto [least, most] =
        std::minmax_element(problem.initial.density.begin(), problem.initial.density.end());
    DensityRange range = {std::min(*least, saturation.vapour_density),
                          std::max(*most, saturation.liquid_density)};
    for (const Boundary& boundary : problem.boundaries) {
        if (boundary.kind == BoundaryKind::open) {
            range = {std::min(range.lowest, boundary.density),
                     std::max(range.highest, boundary.density)};
        }
    }
    return range;
}

RelaxationTime relaxation_time(const Viscosity& viscosity) {
    const double vapour = viscosity.vapour_density;
    const double liquid = viscosity.liquid_density;
    const double in_vapour = 3 * viscosity.kinematic(vapour);
    const double in_liquid = 3 * viscosity.kinematic(liquid);
    switch (viscosity.stress.law) {
    case ViscosityLaw::per_phase: {
        const double linear = (in_liquid - in_vapour) / (liquid - vapour);
        return {0.5 + in_vapour - linear * vapour, linear, 0};
    }
    case ViscosityLaw::per_phase_dynamic: {
        const double inverse = (in_liquid - in_vapour) / (1 / liquid - 1 / vapour);
        return {0.5 + in_vapour - inverse / vapour, 0, inverse};
    }
    case ViscosityLaw::dynamic:
        return {0.5, 0, in_vapour * vapour};
    case ViscosityLaw::kinematic:
        break;
    }
    return {0.5 + in_vapour, 0, 0};
}

Plane divided(Plane values, double unit) {
    for (double& value : values) {
        value /= unit;
    }
    return values;
}

} // namespace

LatticeUnits choose_units(const Problem& problem) {
    const Fluid& fluid = problem.fluid;
    const DensityRange densities = expected_densities(problem);
    const double coarsest =
        std::max(problem.spacing, fluid.interface_width() / coarsest_resolution);

    // Each limit is a least value of Δx²/Δt.
    double diffusivity =
        std::max(std::sqrt(fluid.kappa() * densities.highest / capillarity_limit),
                 coarsest * largest_magnitude(problem.initial.velocity) / flow_limit);
    for (const double density : {densities.lowest, densities.highest}) {
        const double sound = std::sqrt(std::abs(fluid.eos().sound_speed_squared(density)));
        diffusivity = std::max({diffusivity, coarsest * sound / sound_limit,
                                fluid.viscosity().kinematic(density) / viscosity_limit});
    }
    return {fluid.saturation().liquid_density, problem.spacing,
            problem.spacing * problem.spacing / diffusivity};
}

Model make_model(const Problem& problem, const LatticeUnits& units, const Fluid& fluid) {
    // Far wider than any sound wave of a healthy run reaches.
    const DensityRange expected = expected_densities(problem);
    const DensityRange covered = {expected.lowest / units.density / 64,
                                  expected.highest / units.density * 4};
    return {std::ssize(problem.initial.grid.axes[0]),
            std::ssize(problem.initial.grid.axes[1]),
            {problem.boundaries[0].kind, problem.boundaries[1].kind},
            fluid.kappa(),
            ChemicalPotential(fluid.eos(), covered),
            relaxation_time(fluid.viscosity())};
}

Fields initial_fields(const Problem& problem, const LatticeUnits& units) {
    const Snapshot& initial = problem.initial;
    Fields fields = {divided(initial.density, units.density), {}};
    for (std::size_t axis = 0; axis < fields.velocity.size(); ++axis) {
        fields.velocity[axis] = divided(initial.velocity[axis], units.speed());
        fields.velocity[axis].resize(fields.density.size());
    }
    for (const std::size_t side : {0, 1}) {
        const Boundary& boundary = problem.boundaries[side];
        if (boundary.kind != BoundaryKind::open) {
            continue;
        }
        for (std::size_t y = 0; y < initial.grid.count(1); ++y) {
            const std::size_t site = initial.grid.index(side * (initial.grid.count(0) - 1), y);
            fields.density[site] = boundary.density / units.density;
        }
    }
    return fields;
}

} // namespace phasecheck::wagner
