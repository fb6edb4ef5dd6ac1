// Evaporation and condensation of a flat front.
//
// Problem. Liquid rests against a wall. An open end holds its vapour at a pressure p_v that is not
// the saturation pressure. Below p_sat the liquid evaporates, and above it the vapour condenses.
// The front starts with the profile of rest and the wrong speed, and settles to a steady one.
//
// Exact answer. In the front's frame the mass flux m = ρ_l u_int is the same at every depth, so u =
// u_int − m/ρ. With the viscous stress η ∂u/∂x, the balance of momentum integrates once to
//
//     κρρ″ − κρ′²/2 + mηρ′/ρ² = p(ρ) − p_v − m²(1/ρ_v − 1/ρ).
//
// Only one m lets ρ(x) run from the vapour's density to a liquid's. That fixes the speed, the
// liquid's density and the profile. `exact_viscous_front` finds it, and moving_front.cpp judges.
//
// Source. Czelusniak, Bingert, Simonis, Wagner and Krause, "Analytical solution for dynamic
// evaporation of liquid in isothermal condition", with the corrections of docs/physics.md.

#include "catalogue/one_component/layout.hpp"
#include "catalogue/one_component/moving_front.hpp"
#include "phasecheck/reference/errors.hpp"

namespace phasecheck {

CaseDefinition evaporation_case() {
    CaseDefinition definition = moving_front_case(
        "evaporation",
        "A flat front under vapour below its saturation pressure: speed and profile.");
    definition.problem = [](const Situation& situation, const Capabilities& capabilities) {
        return moving_front_problem("evaporation", situation, capabilities);
    };
    definition.models = one_component_models();
    return definition;
}

CaseDefinition condensation_case() {
    CaseDefinition definition = moving_front_case(
        "condensation", "A flat front under supersaturated vapour; its speed is negative.");
    definition.problem = [](const Situation& situation, const Capabilities& capabilities) {
        return moving_front_problem("condensation", situation, capabilities);
    };
    definition.judge = [](const Situation& situation) {
        require_above("the pressure fraction of condensation", situation.pressure_fraction, 1);
        return make_judge<MovingFrontJudge>(situation);
    };
    definition.pressure_fraction = {{1.02, 1.01}};
    definition.models = one_component_models();
    return definition;
}

} // namespace phasecheck
