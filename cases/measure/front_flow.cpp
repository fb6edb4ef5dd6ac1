#include "measure/front_flow.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// The written velocity that a slip predicts is `base` + factor × `shape`.
struct Prediction {
    double base = 0;
    double shape = 0;
};

Prediction predict(VelocitySlip slip, const FlowLayer& layer, double mass_flux) {
    const double rho = layer.density;
    switch (slip) {
    case VelocitySlip::momentum:
        return {0, layer.required * rho};
    case VelocitySlip::per_mass:
        return {0, layer.required / rho};
    case VelocitySlip::gradient:
        return {layer.required, layer.slope / rho};
    case VelocitySlip::staggered:
        return {layer.required, layer.direction * mass_flux * layer.slope / (rho * rho)};
    case VelocitySlip::scale:
        break;
    }
    return {0, layer.required};
}

SlipFit fit(VelocitySlip slip, const std::vector<FlowLayer>& layers, double mass_flux) {
    double overlap = 0;
    double shapes = 0;
    double targets = 0;
    double departures = 0;
    for (const FlowLayer& layer : layers) {
        const Prediction predicted = predict(slip, layer, mass_flux);
        const double target = layer.required + layer.departure.value - predicted.base;
        overlap += target * predicted.shape;
        shapes += predicted.shape * predicted.shape;
        targets += target * target;
        departures += layer.departure.value * layer.departure.value;
    }
    const double factor = shapes > 0 ? overlap / shapes : 0;
    return {slip, factor, std::sqrt(std::max(targets - factor * overlap, 0.0) / departures)};
}

} // namespace

FrontFlow::FrontFlow(double vapour_reach, double liquid_reach)
    : vapour_reach_(vapour_reach), thickness_((vapour_reach + liquid_reach) / layer_count) {}

void FrontFlow::observe(const Line& line, const std::vector<Crossing>& fronts) {
    std::vector<Front>& sample = samples_.emplace_back();
    if (line.velocity.empty()) {
        return;
    }
    for (const Crossing& crossing : fronts) {
        Front& front = sample.emplace_back(Front{crossing.direction});
        for_each_node_near(line, crossing, [&](std::size_t node, double depth) {
            const double place = (depth + vapour_reach_) / thickness_;
            if (place >= 0 && place < layer_count) {
                Sums& sums = front.layers.at(static_cast<std::size_t>(place));
                const double slope = (line.density[node + 1] - line.density[node - 1]) /
                                     (line.x[node + 1] - line.x[node - 1]);
                sums.nodes += 1;
                sums.velocity += static_cast<float>(crossing.direction * line.velocity[node]);
                sums.volume += static_cast<float>(1 / line.density[node]);
                sums.slope += static_cast<float>(crossing.direction * slope);
            }
        });
    }
}

std::vector<FlowLayer> FrontFlow::layers(std::size_t first, const FrontMotion& motion) const {
    std::vector<FlowLayer> found;
    for (std::size_t place = 0; place < layer_count; ++place) {
        std::vector<double> departures;
        double volume = 0;
        double slope = 0;
        for (std::size_t i = first; i < samples_.size(); ++i) {
            const auto front = std::ranges::find(samples_[i], motion.direction, &Front::direction);
            if (front != samples_[i].end() && front->layers.at(place).nodes > 0) {
                const Sums& sums = front->layers.at(place);
                departures.push_back((sums.velocity + motion.mass_flux * sums.volume) / sums.nodes -
                                     motion.velocity);
                volume += sums.volume / sums.nodes;
                slope += sums.slope / sums.nodes;
            }
        }
        if (departures.size() >= 2 && 4 * departures.size() >= samples_.size() - first) {
            const auto count = static_cast<double>(departures.size());
            found.push_back({motion.direction, count / volume, slope / count,
                             motion.velocity - motion.mass_flux * volume / count,
                             steady_mean(departures)});
        }
    }
    return found;
}

Estimate largest_departure(const std::vector<FlowLayer>& layers) {
    double least = 0;
    double most = 0;
    for (const FlowLayer& layer : layers) {
        least = std::max(least, std::abs(layer.departure.value) - layer.departure.uncertainty);
        most = std::max(most, std::abs(layer.departure.value) + layer.departure.uncertainty);
    }
    return {(least + most) / 2, (most - least) / 2};
}

std::optional<SlipFit> fit_velocity_slip(const std::vector<FlowLayer>& layers, double mass_flux) {
    std::vector<SlipFit> fits;
    for (const VelocitySlip slip :
         {VelocitySlip::scale, VelocitySlip::momentum, VelocitySlip::per_mass,
          VelocitySlip::gradient, VelocitySlip::staggered}) {
        fits.push_back(fit(slip, layers, mass_flux));
    }
    // A velocity of nothing but noise would fit any of the first three, with a factor of zero.
    if (std::abs(fits.front().factor) < 1e-6 && fits.front().unexplained < 1e-6) {
        return SlipFit{VelocitySlip::scale, 0, fits.front().unexplained};
    }
    std::ranges::sort(fits, {}, &SlipFit::unexplained);
    const bool clear = fits[0].unexplained < 0.1 && 2 * fits[0].unexplained < fits[1].unexplained;
    return clear ? std::optional(fits[0]) : std::nullopt;
}

} // namespace phasecheck
