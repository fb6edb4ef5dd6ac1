#include "phasecheck/reference/viscosity.hpp"

#include "phasecheck/base/names.hpp"

namespace phasecheck {
namespace {

std::vector<std::string> form_names() {
    return {"2nu", "4/3nu"};
}

std::vector<std::string> law_names() {
    return {"kinematic", "dynamic", "per-phase", "per-phase-dynamic"};
}

} // namespace

std::string to_string(StressForm form) {
    return form_names().at(static_cast<std::size_t>(form));
}

std::string to_string(ViscosityLaw law) {
    return law_names().at(static_cast<std::size_t>(law));
}

StressForm parse_stress_form(std::string_view text) {
    return static_cast<StressForm>(index_of_name("stress", text, form_names()));
}

ViscosityLaw parse_viscosity_law(std::string_view text) {
    return static_cast<ViscosityLaw>(index_of_name("viscosity law", text, law_names()));
}

} // namespace phasecheck
