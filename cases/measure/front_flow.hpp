#pragma once

#include "measure/estimate.hpp"
#include "measure/fronts.hpp"

#include <array>
#include <optional>
#include <vector>

namespace phasecheck {

/// The written velocity in one layer of a front, against what conservation of mass requires there.
/// Velocities are towards the liquid, and averaged over a window of time.
struct FlowLayer {
    double direction = 1; ///< that of its front
    double density = 0;
    double slope = 0; ///< of the density, towards the liquid
    double required = 0;
    Estimate departure = {}; ///< the written velocity less the required one
};

/// A front in steady motion.
struct FrontMotion {
    double direction = 1; ///< +1 if the liquid lies at higher x
    double velocity = 0;  ///< towards the liquid
    double mass_flux = 0;
};

/// The velocity through one or two moving fronts. It is kept as means over thin layers that move
/// with each front, so that ringing averages out and what is wrong at one depth does not.
class FrontFlow {
public:
    /// The layers fill the depths from `vapour_reach` before a front to `liquid_reach` behind it.
    FrontFlow(double vapour_reach, double liquid_reach);

    /// Adds one sample, whether or not the line has a velocity or these are any fronts.
    void observe(const Line& line, const std::vector<Crossing>& fronts);

    /// The layers of one front, from sample `first` on. In its frame ρ(V − u) is the mass flux m at
    /// every depth, so u = V − m/ρ. A layer that seldom holds a node is left out.
    std::vector<FlowLayer> layers(std::size_t first, const FrontMotion& motion) const;

private:
    /// A third of ξ or less each, on the depths over which a front changes the velocity.
    static constexpr std::size_t layer_count = 32;

    struct Sums {
        float nodes = 0;
        float velocity = 0;
        float volume = 0; ///< of 1/ρ
        float slope = 0;
    };
    struct Front {
        double direction = 1;
        std::array<Sums, layer_count> layers = {};
    };

    double vapour_reach_;
    double thickness_;
    std::vector<std::vector<Front>> samples_;
};

/// The largest departure in any layer.
Estimate largest_departure(const std::vector<FlowLayer>& layers);

/// A mistake in writing the velocity.
enum class VelocitySlip {
    scale,     ///< factor × u
    momentum,  ///< factor × ρu
    per_mass,  ///< factor × u/ρ
    gradient,  ///< u + factor × ∇ρ/ρ
    staggered, ///< u from a point that lies `factor` farther along the axis
};

struct SlipFit {
    VelocitySlip slip = VelocitySlip::scale;
    double factor = 0;
    double unexplained = 0; ///< the share of the departures that is left, in the root mean square
};

/// The one slip that explains nine tenths of the departures, and far better than any other.
std::optional<SlipFit> fit_velocity_slip(const std::vector<FlowLayer>& layers, double mass_flux);

} // namespace phasecheck
