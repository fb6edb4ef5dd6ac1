#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/pseudopotential_comparison.hpp"

namespace phasecheck {
namespace {

/// Does the work, or says in `reason` why it has no result.
template <class Work> void attempt_or_explain(std::string& reason, const Work& work) {
    try {
        work();
    } catch (const NoSolution& error) {
        reason = error.what();
    } catch (const NumericalError& error) {
        reason = error.what();
    }
}

} // namespace

PseudopotentialSolutions pseudopotential_solutions(const FluidChoice& choice,
                                                   const ForcingScheme& scheme,
                                                   std::optional<double> pressure_fraction) {
    PseudopotentialSolutions all;
    std::optional<PseudopotentialFluid> made;
    std::string reason;
    attempt_or_explain(reason, [&] { made.emplace(make_equation_of_state(choice), scheme); });
    if (!made) {
        all.lattice.reason = all.continuum.reason = all.maxwell.reason = reason;
        all.front.reason = pressure_fraction ? reason : "";
        return all;
    }
    const PseudopotentialFluid& fluid = *made;
    const Saturation& maxwell = fluid.maxwell();
    all.maxwell.phases = {maxwell.vapour_density, maxwell.liquid_density, maxwell.pressure};
    attempt_or_explain(all.continuum.reason, [&] {
        const Saturation& phases = fluid.coexistence();
        all.continuum.phases = {phases.vapour_density, phases.liquid_density, phases.pressure,
                                fluid.surface_tension(), fluid.interface_width()};
    });
    attempt_or_explain(all.lattice.reason, [&] {
        const LatticeSlab slab = lattice_slab(fluid);
        all.lattice.phases = {slab.vapour_density, slab.liquid_density, slab.pressure,
                              slab.surface_tension};
    });
    if (pressure_fraction) {
        attempt_or_explain(all.front.reason, [&] {
            Front front = exact_viscous_front(fluid, *pressure_fraction);
            if (all.lattice.phases) {
                all.imposed_density = vapour_density_at(
                    fluid.eos(), maxwell, *pressure_fraction * all.lattice.phases->pressure);
            }
            all.front.front = std::move(front);
        });
    }
    return all;
}

std::optional<double> vapour_against_maxwell(const MaybePhases& found,
                                             const PseudopotentialSolutions& solutions) {
    const std::optional<RestingPhases>& maxwell = solutions.maxwell.phases;
    if (!found.phases || !maxwell) {
        return std::nullopt;
    }
    return found.phases->vapour_density / maxwell->vapour_density - 1;
}

} // namespace phasecheck
