// The densities at which liquid and vapour coexist.
//
// Problem. A slab of liquid lies in a periodic box. It starts with supersaturated vapour and too
// wide an interface, and comes to rest.
//
// Exact answer. At rest no force acts across a flat interface, and no mass crosses it, so
//
//     p(ρ_v) = p(ρ_l),     μ(ρ_v) = μ(ρ_l),     u = 0,
//
// where dμ = dp/ρ. The two densities depend on the pressure law alone: not on κ, the viscosity or
// the size of the box.
//
// Source. Maxwell's equal-area rule, which `maxwell_construction` solves. See docs/physics.md.

#include "catalogue/korteweg/two_phases.hpp"
#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "catalogue/one_component/temperature.hpp"
#include "catalogue/pseudopotential/balance.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <algorithm>

namespace phasecheck {
namespace {

const char* const reason =
    "Maxwell's densities do not depend on the grid. A scheme that keeps μ uniform reaches them "
    "exactly, and one in pressure form to about 0.2% at 10 cells per ξ.";
const Criterion vapour_criterion = {checks::vapour_density, 0.005, Role::headline, reason};
const Criterion liquid_criterion = {checks::liquid_density, 0.005, Role::headline, reason};

/// The same family of fluids at another T/T_c.
Saturation saturation_at(const EquationOfState& eos, double temperature) {
    const FluidFamily& family = find_fluid_family(eos.name());
    Constants constants = family.reduced(temperature, eos.constants());
    constants.merge(eos.constants());
    return maxwell_construction(*family.make(constants));
}

/// The T/T_c at which the liquid has this density.
double temperature_of_liquid(const EquationOfState& eos, double liquid_density) {
    return temperature_where(
        [&](double temperature) { return saturation_at(eos, temperature).liquid_density; },
        liquid_density);
}

/// Whether the two densities are Maxwell's for some other temperature.
void add_temperature_evidence(const Fluid& fluid, double liquid_density, Findings& findings) {
    try {
        const double temperature = temperature_of_liquid(fluid.eos(), liquid_density);
        findings.record(figures::vapour_density_at_equivalent_temperature,
                        saturation_at(fluid.eos(), temperature).vapour_density);
        findings.record(figures::equivalent_temperature, temperature);
        findings.record(figures::declared_temperature,
                        temperature_of_liquid(fluid.eos(), fluid.saturation().liquid_density));
    } catch (const std::runtime_error&) {
        // A user's own law has no temperature, and a wild density matches none: no evidence.
    }
}

class CoexistenceJudge final : public TwoPhaseJudge {
public:
    using TwoPhaseJudge::TwoPhaseJudge;

private:
    void check_window(std::size_t first, Findings& findings) const override {
        findings.cover(Feature::flat_interface);
        const Fluid& fluid = situation().fluid();
        const Saturation& exact = fluid.saturation();
        const auto check = [&](Criterion criterion, Bulk FrontSample::*phase, double reference) {
            // Near the critical point, the tolerance is a fraction of the gap between the phases.
            criterion.tolerance *= std::min(1.0, exact.density_jump() / exact.vapour_density);
            Check made = findings.check(criterion, bulk_density(first, phase), reference);
            findings.require_steady(made);
            return made;
        };
        const Check vapour = check(vapour_criterion, &FrontSample::vapour, exact.vapour_density);
        const Check liquid = check(liquid_criterion, &FrontSample::liquid, exact.liquid_density);
        check_velocity(rest_velocity_criterion, first, fluid.sound_speed(exact.vapour_density),
                       findings);
        if (std::abs(vapour.relative_error) > vapour.tolerance) {
            add_temperature_evidence(fluid, liquid.measured, findings);
            if (!situation().is_ours()) {
                record_if_pseudopotential(fluid.shared_eos(), last_line(), findings);
            }
        }
    }
};

} // namespace

CaseDefinition coexistence_case() {
    return {
        .name = case_names::coexistence,
        .description = "A slab at rest: the two densities against Maxwell's construction.",
        .criteria = {vapour_criterion, liquid_criterion, rest_velocity_criterion,
                     checkerboard_criterion},
        .problem =
            [](const Situation& situation, const Capabilities&) {
                return relaxing_phases("coexistence", situation, BoundaryKind::periodic, 1.15);
            },
        .judge = make_judge<CoexistenceJudge>,
        .options = {period_option},
        .needs_kappa = false,
        .needs_viscosity = false,
        .shape = Shape::flat_at_any_angle,
    };
}

} // namespace phasecheck
