// The lattice's typical state of saturation. The pressure of a flat interface at rest is a periodic
// function of its place between two nodes; the typical one is the mean over a cell.

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/pseudopotential.hpp"
#include "phasecheck/reference/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

/// The nodes over which a phase's tail dies out to rounding.
std::size_t tail_nodes(const PseudopotentialFluid& fluid, double density) {
    const double c2 = fluid.eos().sound_speed_squared(density);
    const double decay_length = std::sqrt(std::abs(1.0 / 3 - c2) / (4 * c2));
    const double nodes = 32 + 32 * decay_length;
    if (!(nodes < 1e5)) {
        throw NoSolution(fmt::format("the interface of the {} fluid would need {:.3g} nodes on "
                                     "each side, which is too many to solve for",
                                     fluid.eos().name(), nodes));
    }
    return static_cast<std::size_t>(nodes);
}

/// The continuum's interface, or else a tanh, with its middle on a node.
std::vector<double> first_guess(const PseudopotentialFluid& fluid) {
    const Saturation& phases = fluid.has_coexistence() ? fluid.coexistence() : fluid.maxwell();
    const std::size_t before = tail_nodes(fluid, phases.vapour_density);
    std::vector<double> density(before + tail_nodes(fluid, phases.liquid_density));
    const double width = fluid.has_coexistence() ? std::max(fluid.interface_width(), 1.0) : 1;
    const std::optional<Profile> profile =
        fluid.has_profile() ? std::optional(flat_profile(fluid)) : std::nullopt;
    for (std::size_t i = 0; i < density.size(); ++i) {
        const double x = static_cast<double>(i) - static_cast<double>(before);
        const double share = 1 / (1 + std::exp(-std::numbers::sqrt2 * x / width));
        density[i] =
            profile ? profile->density(x) : phases.vapour_density + share * phases.density_jump();
    }
    return density;
}

/// The slab at rest whose interface is this part of a cell farther into the vapour.
LatticeSlab advanced(const PseudopotentialFluid& fluid, const LatticeSlab& slab, double cells) {
    std::vector<double> density = slab.density;
    for (std::size_t i = 0; i + 1 < density.size(); ++i) {
        density[i] += cells * (density[i + 1] - density[i]);
    }
    return lattice_slab(fluid, density, false);
}

} // namespace

LatticeSlab lattice_slab(const PseudopotentialFluid& fluid) {
    constexpr std::size_t places = 8;
    constexpr double stride = 1.0 / places;
    std::array<LatticeSlab, places + 1> slabs;
    try {
        slabs[0] = lattice_slab(fluid, first_guess(fluid), false);
    } catch (const NoSolution&) {
        fluid.coexistence(); // throws the better reason, if the continuum has no vapour either
        throw;
    }
    double mean = 0;
    for (std::size_t i = 0; i < places; ++i) {
        slabs[i + 1] = advanced(fluid, slabs[i], stride);
        mean += slabs[i].pressure / places;
    }
    const auto miss = [&](const LatticeSlab& slab) { return slab.pressure / mean - 1; };
    for (std::size_t i = 0; i < places; ++i) {
        // Below this, the place makes no difference but for rounding.
        constexpr double negligible = 1e-10;
        if (std::abs(miss(slabs[i])) < negligible) {
            return slabs[i];
        }
        if (miss(slabs[i]) * miss(slabs[i + 1]) < 0) {
            const auto miss_at = [&](double cells) {
                return miss(cells == 0 ? slabs[i] : advanced(fluid, slabs[i], cells));
            };
            return advanced(fluid, slabs[i],
                            find_root(miss_at, 0, stride, "the typical place of a slab", 1e-6));
        }
    }
    return slabs[0];
}

} // namespace phasecheck
