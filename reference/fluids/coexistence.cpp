#include "phasecheck/reference/coexistence.hpp"

#include "numerics/numerics.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace phasecheck {
namespace {

/// Densities across the range, crowded towards its low end, where a thin vapour lives.
std::vector<double> scan_points(const DensityRange& range) {
    constexpr int count = 200;
    std::vector<double> points;
    for (int i = 1; i < count; ++i) {
        const double share = static_cast<double>(i) / count;
        points.push_back(range.lowest + (range.highest - range.lowest) * std::pow(share, 3));
    }
    return points;
}

Saturation find_spinodals(const EquationOfState& eos) {
    // dμ/dρ has the sign of dp/dρ but does not vanish at ρ = 0, as Landau's dp/dρ does.
    const auto stiffness = [&](double density) {
        return eos.sound_speed_squared(density) / density;
    };
    const std::vector<double> points = scan_points(eos.density_range());
    const auto softest =
        std::ranges::min_element(points.begin() + 1, points.end() - 1, {}, stiffness);
    const double unstable = find_minimum(stiffness, *(softest - 1), *(softest + 1));
    if (!(stiffness(unstable) < 0)) {
        throw NoSolution(
            fmt::format("the {} fluid has one phase only: its pressure rises with "
                        "density everywhere, as it does above the critical temperature",
                        eos.name()));
    }
    const auto stable = [&](double density) { return stiffness(density) > 0; };
    const auto split = std::ranges::upper_bound(points, unstable);
    const auto vapour = std::find_if(std::make_reverse_iterator(split), points.rend(), stable);
    const auto liquid = std::find_if(split, points.end(), stable);
    if (vapour == points.rend() || liquid == points.end()) {
        throw NoSolution(fmt::format("the {} fluid has no stable {} within its range of densities",
                                     eos.name(), liquid == points.end() ? "liquid" : "vapour"));
    }
    Saturation saturation;
    saturation.vapour_spinodal = find_root(stiffness, *vapour, unstable, "the vapour spinodal");
    saturation.liquid_spinodal = find_root(stiffness, unstable, *liquid, "the liquid spinodal");
    return saturation;
}

double density_on_branch(const EquationOfState& eos, double pressure, double low, double high,
                         const char* phase) {
    if (!(pressure >= eos.pressure(low) && pressure <= eos.pressure(high))) {
        throw NoSolution(fmt::format("there is no {} at pressure {:.6g}; it exists from {:.6g} to "
                                     "{:.6g}",
                                     phase, pressure, eos.pressure(low), eos.pressure(high)));
    }
    return find_root([&](double density) { return eos.pressure(density) - pressure; }, low, high,
                     phase);
}

} // namespace

double vapour_density_at(const EquationOfState& eos, const Saturation& saturation,
                         double pressure) {
    return density_on_branch(eos, pressure, eos.density_range().lowest, saturation.vapour_spinodal,
                             "vapour");
}

double liquid_density_at(const EquationOfState& eos, const Saturation& saturation,
                         double pressure) {
    return density_on_branch(eos, pressure, saturation.liquid_spinodal, eos.density_range().highest,
                             "liquid");
}

Saturation maxwell_construction(const EquationOfState& eos) {
    Saturation saturation = find_spinodals(eos);
    const auto imbalance = [&](double pressure) {
        return eos.chemical_potential(liquid_density_at(eos, saturation, pressure)) -
               eos.chemical_potential(vapour_density_at(eos, saturation, pressure));
    };
    const DensityRange range = eos.density_range();
    const double floor =
        std::max(eos.pressure(range.lowest), eos.pressure(saturation.liquid_spinodal));
    double high = std::min(eos.pressure(saturation.vapour_spinodal), eos.pressure(range.highest));

    // The saturation pressure of a cold fluid is many decades below its spinodal's.
    constexpr int most_decades = 16;
    for (int decade = 0; decade < most_decades && floor < high && imbalance(high) <= 0; ++decade) {
        const double low = floor + (high - floor) / 10;
        if (imbalance(low) > 0) {
            saturation.pressure = find_root(imbalance, low, high, "the saturation pressure");
            saturation.vapour_density = vapour_density_at(eos, saturation, saturation.pressure);
            saturation.liquid_density = liquid_density_at(eos, saturation, saturation.pressure);
            saturation.chemical_potential = eos.chemical_potential(saturation.vapour_density);
            return saturation;
        }
        high = low;
    }
    throw NoSolution(fmt::format("the {} fluid has no two phases in equilibrium between the "
                                 "densities {:.6g} and {:.6g}: it is too cold, too near its "
                                 "critical point, or tabulated over too short a range",
                                 eos.name(), range.lowest, range.highest));
}

} // namespace phasecheck
