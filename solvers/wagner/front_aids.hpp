#pragma once

#include "wagner/kernel.hpp"

#include <cstddef>
#include <optional>
#include <vector>

namespace phasecheck::wagner {

/// Keeps the damped zones, and the grid if asked, in step with flat fronts.
class FrontAids {
public:
    /// `aids` and `fluid` are in lattice units.
    FrontAids(const SteadyFrontAids& aids, const Fluid& fluid, const Model& model,
              bool bulk_damping);

    /// Lays the zones around the fronts of this density, and ties the grid to them.
    void start(Kernel& kernel, const Plane& density);

    /// Catches up with the fronts.
    void update(Kernel& kernel);

    /// How many cells the grid has moved towards high x.
    std::ptrdiff_t shift() const { return shift_; }

    /// False if it is switched off, or if τ is high enough as it is.
    bool damps_bulk() const { return bulk_damping_; }

private:
    std::vector<double> find_fronts(const Plane& density) const;
    double distance_to_front(std::size_t x) const;
    double end_taper(std::size_t x) const;
    Damping damping(const Plane& density) const;
    void move_grid(Kernel& kernel, std::ptrdiff_t cells);

    SteadyFrontAids aids_;
    bool bulk_damping_;
    std::size_t nx_;
    Ends ends_;
    bool periodic_;
    double width_;
    double mid_density_;
    double liquid_sound_speed_;
    std::vector<double> tapers_; ///< `end_taper` of each column
    std::vector<double> fronts_; ///< where the zones were laid for, in cells
    std::optional<double> home_; ///< where a followed front is kept
    std::ptrdiff_t shift_ = 0;
};

} // namespace phasecheck::wagner
