#include "catalogue/two_fluids/channel.hpp"

#include "phasecheck/reference/lagrange.hpp"
#include "phasecheck/reference/layered_flow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck::two_fluids {

std::vector<double> Channel::velocity() const {
    const auto force = [&](double at) {
        return drive.value * (drive.kind == BodyForce::acceleration ? density(fraction(at)) : 1);
    };
    return layered_velocity({x.front() - wall_gap * (x[1] - x[0]),
                             x.back() + wall_gap * (x.back() - x[x.size() - 2]),
                             [&](double at) { return viscosity(fraction(at)); }, force},
                            x);
}

Channel channel_of(const Situation& situation, const Layers& layers, const Drive& drive) {
    const Line& line = layers.flat.line;
    Channel channel = {line.x, {}, {}, {}, drive, situation.option("wall_gap").value_or(0.5)};
    if (const PhaseFieldModel* model = phase_field_of(situation)) {
        const FluidPair fluids = model->fluids();
        channel.fraction = [=](double x) { return fluids.flat_profile(layers.depth(x)); };
        channel.density = [=](double c) { return fluids.density(c); };
        channel.viscosity = [=](double c) { return fluids.dynamic_viscosity(c); };
        return channel;
    }
    // The logarithm of a density is smooth where the density falls steeply to a thin vapour's.
    const FieldRange bulk = situation.model->phases().bulk;
    const auto density = [=](double c) { return std::lerp(bulk.lowest, bulk.highest, c); };
    const std::vector<double> logs =
        column(line.density, 0, [&](double c) { return std::log(density(c)); });
    channel.fraction = [=, nodes = line.x](double x) {
        const double inside = std::clamp(x, nodes.front(), nodes.back());
        return (std::exp(interpolate_locally(nodes, logs, inside, 4).value) - bulk.lowest) /
               (bulk.highest - bulk.lowest);
    };
    channel.density = density;
    channel.viscosity = [=, law = situation.fluid().viscosity()](double c) {
        return density(c) * law.kinematic(density(c));
    };
    return channel;
}

double profile_error(const std::vector<double>& measured, const std::vector<double>& exact) {
    double gap = 0;
    double peak = 0;
    for (std::size_t i = 0; i < exact.size(); ++i) {
        gap = std::max(gap, std::abs(measured[i] - exact[i]));
        peak = std::max(peak, std::abs(exact[i]));
    }
    return gap / peak;
}

ChannelCause closest_change(const Situation& situation, const Channel& declared,
                            const std::vector<double>& measured) {
    ChannelCause best = {"", "", unbounded};
    const auto consider = [&](const char* key, const std::string& wording, const Channel& other) {
        // A later change must do clearly better than an earlier, simpler one.
        const double error = profile_error(measured, other.velocity());
        best = error < 0.7 * best.error ? ChannelCause{key, wording, error} : best;
    };
    Channel other = declared;
    const bool accelerated = declared.drive.kind == BodyForce::acceleration;
    other.drive.kind = accelerated ? BodyForce::force_density : BodyForce::acceleration;
    consider("body-force",
             accelerated ? "takes the acceleration for a force per volume: multiply it by the "
                           "density, or declare it as force_density"
                         : "takes the force per volume for an acceleration: divide it by the "
                           "density, or declare it as acceleration",
             other);

    if (const PhaseFieldModel* model = phase_field_of(situation)) {
        FluidPair fluids = model->fluids();
        other = declared;
        other.viscosity = [&](double c) { return fluids.dynamic_viscosity(c); };
        for (const auto& [law, meaning] : {std::pair(MixingLaw::kinematic, "ν"),
                                           {MixingLaw::dynamic, "ρν"},
                                           {MixingLaw::harmonic, "1/(ρν)"}}) {
            fluids.viscosity_law = law;
            consider("viscosity-law",
                     fmt::format("behaves as if {} were linear across the interface, which is "
                                 "viscosity_law = \"{}\"; you declared \"{}\"",
                                 meaning, to_string(law), to_string(model->fluids().viscosity_law)),
                     other);
        }
        fluids = model->fluids();
        std::swap(fluids.viscosities[0], fluids.viscosities[1]);
        consider("viscosities-swapped", "has the two viscosities the other way round", other);
    }

    for (const double gap : {0.0, 0.5, 1.0}) {
        other = declared;
        other.wall_gap = gap;
        consider(
            "wall-position",
            fmt::format("behaves as if its walls lay {} cells beyond the end nodes, and not {}; "
                        "in a run description, that is wall_gap",
                        gap, declared.wall_gap),
            other);
    }

    const std::vector<double> exact = declared.velocity();
    const double factor = std::inner_product(exact.begin(), exact.end(), measured.begin(), 0.0) /
                          std::inner_product(exact.begin(), exact.end(), exact.begin(), 0.0);
    other = declared;
    other.drive.value *= factor;
    if (factor > 0.01) {
        consider(
            "viscosity-factor",
            fmt::format("flows as if both viscosities were {:.3g} times those declared, or the "
                        "body force {:.3g} times",
                        1 / factor, factor),
            other);
    } else if (factor < -0.01) {
        consider("body-force",
                 fmt::format("flows against the declared force, at {:.3g} times the exact speed",
                             -factor),
                 other);
    }
    return best;
}

} // namespace phasecheck::two_fluids
