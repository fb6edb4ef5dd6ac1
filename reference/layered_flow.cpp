// With S(x) = ∫force dx from the low wall, the stress is τ₀ − S and u = τ₀∫dx/η − ∫S dx/η. The
// stress τ₀ on the low wall is the one that makes u vanish on the high wall.

#include "phasecheck/reference/layered_flow.hpp"

namespace phasecheck {

std::vector<double> layered_velocity(const LayeredChannel& channel, const std::vector<double>& x) {
    constexpr int steps = 64;
    double place = channel.low_wall;
    double load = 0;
    double fluidity = 0;
    double loaded_fluidity = 0;
    const auto advance_to = [&](double end) {
        const double step = (end - place) / steps;
        for (int i = 0; i < steps; ++i) {
            const double middle = place + (i + 0.5) * step;
            const double added = channel.force(middle) * step;
            const double share = step / channel.viscosity(middle);
            fluidity += share;
            loaded_fluidity += (load + added / 2) * share;
            load += added;
        }
        place = end;
    };
    std::vector<double> fluidities;
    std::vector<double> velocity;
    for (const double each : x) {
        advance_to(each);
        fluidities.push_back(fluidity);
        velocity.push_back(-loaded_fluidity);
    }
    advance_to(channel.high_wall);
    for (std::size_t i = 0; i < x.size(); ++i) {
        velocity[i] += fluidities[i] * loaded_fluidity / fluidity;
    }
    return velocity;
}

} // namespace phasecheck
