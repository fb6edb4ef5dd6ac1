#include "phasecheck/reference/fluid_pair.hpp"

#include "phasecheck/base/names.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const std::vector<std::string>& mixing_law_names() {
    static const std::vector<std::string> names = {"per-phase", "per-phase-dynamic",
                                                   "per-phase-harmonic"};
    return names;
}

} // namespace

std::string to_string(MixingLaw law) {
    return mixing_law_names().at(static_cast<std::size_t>(law));
}

MixingLaw parse_mixing_law(std::string_view text) {
    return static_cast<MixingLaw>(index_of_name("viscosity law", text, mixing_law_names()));
}

double FluidPair::dynamic_viscosity(double c) const {
    c = std::clamp(c, 0.0, 1.0);
    const double first = densities[0] * viscosities[0];
    const double second = densities[1] * viscosities[1];
    switch (viscosity_law) {
    case MixingLaw::dynamic:
        return std::lerp(first, second, c);
    case MixingLaw::harmonic:
        return 1 / std::lerp(1 / first, 1 / second, c);
    case MixingLaw::kinematic:
        break;
    }
    return density(c) * std::lerp(viscosities[0], viscosities[1], c);
}

bool FluidPair::law_matters() const {
    return densities[0] != densities[1] || viscosities[0] != viscosities[1];
}

double FluidPair::free_energy(double c) const {
    return 12 * surface_tension / thickness * std::pow(c * (1 - c), 2);
}

double FluidPair::bulk_potential(double c) const {
    return 24 * surface_tension / thickness * c * (1 - c) * (1 - 2 * c);
}

double FluidPair::stiffness(double c) const {
    return 24 * surface_tension / thickness * (1 - 6 * c * (1 - c));
}

double FluidPair::flat_profile(double depth) const {
    return (1 + std::tanh(2 * depth / thickness)) / 2;
}

} // namespace phasecheck
