#include "catalogue/one_component/front_findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {

bool require_fronts(const Fluid& fluid, const std::vector<FrontSample>& samples, std::size_t first,
                    Findings& findings) {
    findings.record(figures::fronts, static_cast<double>(samples.back().front_count));
    if (fronts_persist(samples, first)) {
        return true;
    }
    const auto odd = std::find_if(samples.begin() + static_cast<std::ptrdiff_t>(first),
                                  samples.end(), [&](const FrontSample& sample) {
                                      return sample.crossings.empty() ||
                                             sample.front_count != samples[first].front_count;
                                  });
    const FrontSample& sample = odd == samples.end() ? samples.back() : *odd;
    findings.reject(fmt::format("one or two lasting fronts were expected, but at t = {:.6g} the "
                                "density crosses the middle of the two phases {} times",
                                sample.time, sample.front_count));
    findings.hint(fmt::format(
        "the density ranges from {:.6g} to {:.6g}, and the declared phases have {:.6g} and {:.6g}",
        sample.densities.lowest, sample.densities.highest, fluid.saturation().vapour_density,
        fluid.saturation().liquid_density));
    return false;
}

void check_profile(const std::vector<FrontSample>& samples, std::size_t first,
                   const ProfileTable& exact, Findings& findings) {
    Estimate error = settled_value(column(samples, first, &FrontSample::profile_error));
    error.uncertainty += samples.back().density_rounding.of(exact.liquid_density());
    findings.check(profile_criterion, error, 0, exact.liquid_density() - exact.vapour_density());
}

void check_checkerboard(const Fluid& fluid, const std::vector<FrontSample>& samples,
                        std::size_t first, Findings& findings) {
    const double largest = std::ranges::max(column(samples, first, [&](const FrontSample& sample) {
        return sample.checkerboard.size_in(fluid);
    }));
    findings.check(checkerboard_criterion, {largest, 0}, 0, 1);
}

Estimate front_velocity(const std::vector<FrontSample>& samples, std::size_t first,
                        double direction, double relaxation_time) {
    const std::vector<double> times = column(samples, first, &FrontSample::time);
    Estimate velocity = steady_rate(times, track(samples, first, direction), relaxation_time);
    const double rough =
        fit_line(times, track(samples, first, direction, &Crossing::rough_position)).slope;
    const double position_error =
        std::ranges::max(column(samples, first, [&](const FrontSample& sample) {
            return sample.crossings[0].rounding_error +
                   std::abs(velocity.value) * sample.time_error;
        }));
    // Errors of ±e tilt a fitted line by at most 3e over its length, as `steady_rate` derives.
    velocity.uncertainty = std::hypot(velocity.uncertainty, velocity.value - rough,
                                      3 * position_error / (times.back() - times.front()));
    return velocity;
}

Plot profile_plot(const Situation& situation, const Line& line, double level,
                  const ProfileTable* exact) {
    Plot plot = {"profile", fmt::format("Density at {} = {:.4g}", situation.label("t"), line.time),
                 situation.label("x"), situation.label("density ρ")};
    Series measured = {"measured", line.x, line.density, SeriesStyle::points};
    const std::vector<Crossing> crossings = find_crossings(line, level);
    if (exact == nullptr || crossings.empty() || crossings.size() > 2) {
        const Saturation& saturation = situation.fluid().saturation();
        const std::vector<double> ends = {line.x.front(), line.x.back()};
        const auto flat = [](double density) { return std::vector<double>(2, density); };
        plot.series = {
            measured,
            {"saturation", ends, flat(saturation.vapour_density), SeriesStyle::dashed, 1},
            {"", ends, flat(saturation.liquid_density), SeriesStyle::dashed, 1}};
        plot.series[0].colour = 0;
        return plot;
    }
    std::vector<std::pair<double, double>> points;
    for_each_node_near(line, crossings[0], [&](std::size_t node, double depth) {
        if (std::abs(depth) < 10 * situation.fluid().interface_width()) {
            points.emplace_back(depth, line.density[node]);
        }
    });
    std::ranges::sort(points);
    measured.x = column(points, 0, &std::pair<double, double>::first);
    measured.y = column(points, 0, &std::pair<double, double>::second);
    const auto expected = [&](double depth) { return exact->density(depth); };
    plot.series = {measured, {"exact", measured.x, column(measured.x, 0, expected)}};
    plot.x_label = situation.label("distance from the front, x");
    return plot;
}

} // namespace phasecheck
