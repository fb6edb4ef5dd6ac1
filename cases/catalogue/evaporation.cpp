#include "catalogue/moving_front.hpp"
#include "phasecheck/reference/errors.hpp"

namespace phasecheck {

CaseDefinition evaporation_case() {
    CaseDefinition definition = moving_front_case(
        "evaporation",
        "A flat front under vapour below its saturation pressure: speed and profile.");
    definition.problem = [](const Situation& situation, const Capabilities& capabilities) {
        return moving_front_problem("evaporation", situation, capabilities);
    };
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
    return definition;
}

} // namespace phasecheck
