// The profile and the surface tension of a flat interface at rest.
//
// Problem. That of coexistence.cpp: a periodic slab that starts off equilibrium.
//
// Exact answer. At rest μ(ρ) − κρ″ is uniform, and equals μ_sat. Times ρ′, that integrates to
//
//     κρ′²/2 = ρ(μ − μ_sat) − (p − p_sat),
//
// which gives the profile. The surface tension is the free energy in excess of the bulk phases', γ
// = κ∫ρ′² dx. For the Landau fluid, ρ follows tanh(x/√2ξ).
//
// Source. Van der Waals's square-gradient theory, which `flat_profile` solves. See docs/physics.md.

#include "catalogue/korteweg/two_phases.hpp"
#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"

namespace phasecheck {
namespace {

const Criterion tension_criterion = {
    checks::surface_tension, 0.005, Role::headline,
    "κ∫ρ′² dx. A second-order scheme is within about 0.1% at 10 cells per ξ, and κ 1% off moves it "
    "by 0.5%."};

class FlatInterfaceJudge final : public TwoPhaseJudge {
public:
    using TwoPhaseJudge::TwoPhaseJudge;

private:
    void check_window(std::size_t first, Findings& findings) const override {
        findings.cover(Feature::flat_interface);
        const Fluid& fluid = situation().fluid();
        findings.require_steady(
            findings.check(tension_criterion, surface_tension(first), fluid.surface_tension()));
        check_profile(samples(), first, *exact_profile(), findings);
        check_velocity(rest_velocity_criterion, first,
                       fluid.sound_speed(fluid.saturation().vapour_density), findings);
        const FrontSample& last = samples().back();
        findings.record(figures::density_jump_ratio,
                        (last.liquid.far_density() - last.vapour.far_density()) /
                            fluid.saturation().density_jump());
    }
};

} // namespace

CaseDefinition flat_interface_case() {
    return {
        .name = "flat-interface",
        .description = "A slab at rest: its profile, its surface tension, and no velocity.",
        .criteria = {tension_criterion, profile_criterion, rest_velocity_criterion,
                     checkerboard_criterion},
        .problem =
            [](const Situation& situation, const Capabilities&) {
                return relaxing_phases("flat-interface", situation, BoundaryKind::periodic, 1.15);
            },
        .judge = make_judge<FlatInterfaceJudge>,
        .options = {period_option},
        .needs_viscosity = false,
        .shape = Shape::flat_at_any_angle,
    };
}

} // namespace phasecheck
