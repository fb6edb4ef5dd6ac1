#include "catalogue/korteweg/round_drops.hpp"

#include "catalogue/one_component/front_findings.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

/// A smooth step across the middle of the interface, from 0 outside to 1 inside.
double inside_share(const Saturation& saturation, const DropletShape& shape, double density) {
    const double t = std::clamp(
        0.5 + (density - saturation.mid_density()) / (0.7 * saturation.density_jump()), 0.0, 1.0);
    const double liquid = t * t * (3 - 2 * t);
    return shape.bubble ? 1 - liquid : liquid;
}

/// What `rough_radius` gives for an exact drop.
double rough_radius_of(const Fluid& fluid, const DropletShape& shape, const Droplet& droplet) {
    const double power = shape.dimensions;
    double sum = 0;
    for (std::size_t i = 0; i < droplet.radii.size(); ++i) {
        sum += power * std::pow(droplet.radii[i], power - 1) * droplet.radii[1] *
               inside_share(fluid.saturation(), shape, droplet.densities[i]);
    }
    return std::pow(sum, 1 / power);
}

std::string name_of(const DropletShape& shape) {
    return fmt::format("a {} in {}D", shape.bubble ? "bubble" : "drop", shape.dimensions);
}

} // namespace

DropletShape shape_asked(const Situation& situation) {
    return {static_cast<int>(situation.option("dimensions").value_or(2)),
            situation.option("bubble") == 1};
}

double rough_radius(const Fluid& fluid, const Snapshot& snapshot, const Disc& disc) {
    const double size = disc.size(
        snapshot, [saturation = fluid.saturation(), shape = disc.shape()](double density) {
            return inside_share(saturation, shape, density);
        });
    return disc.shape().dimensions == 2 ? std::sqrt(size / std::numbers::pi)
                                        : std::cbrt(0.75 * size / std::numbers::pi);
}

std::optional<MatchedDrop> match_drop(const Situation& situation, const Snapshot& snapshot,
                                      const std::optional<Disc>& disc, Findings& findings) {
    if (!disc) {
        findings.doubt("a droplet needs a grid with two or three dimensions");
        return std::nullopt;
    }
    const Fluid& fluid = situation.fluid();
    const DropletShape& shape = disc->shape();
    if (const std::string asked = name_of(shape_asked(situation));
        situation.is_ours() && name_of(shape) != asked) {
        findings.reject(fmt::format("the problem has {}, and the output does not", asked));
        return std::nullopt;
    }
    try {
        const double rough = rough_radius(fluid, snapshot, *disc);
        const double radius =
            2 * rough - rough_radius_of(fluid, shape, exact_droplet(fluid, rough, shape));
        findings.value("shape", name_of(shape));
        findings.value("radius", radius);
        return MatchedDrop{radius, exact_droplet(fluid, radius, shape)};
    } catch (const NoSolution& error) {
        findings.reject(fmt::format("there is no droplet to measure: {}", error.what()));
        return std::nullopt;
    }
}

void check_round_profile(const Situation& situation, const Snapshot& snapshot, const Disc& disc,
                         const MatchedDrop& drop, Findings& findings) {
    const Fluid& fluid = situation.fluid();
    std::vector<std::pair<double, double>> points;
    // An odd step visits every part of the box.
    const std::size_t step = snapshot.density.size() / 200000 * 2 + 1;
    for (std::size_t node = 0; node < snapshot.density.size(); node += step) {
        if (const double distance = disc.distance(node);
            std::abs(distance - drop.radius) < 6 * fluid.interface_width()) {
            points.emplace_back(distance, snapshot.density[node]);
        }
    }
    const double departure = disc.largest_departure(snapshot, drop.exact);
    findings.check(radial_criterion,
                   {departure, snapshot.density_rounding.of(
                                   std::max(drop.exact.centre_density, drop.exact.vapour_density))},
                   0, fluid.saturation().density_jump());
    double zigzag = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        zigzag = std::max(zigzag, find_checkerboard(snapshot, axis).size_in(fluid));
    }
    findings.check(checkerboard_criterion, {zigzag, 0}, 0, 1);

    // The plot keeps one point in so many, and they must not crowd where most nodes are.
    std::ranges::sort(points);
    const auto crowded =
        std::unique(points.begin(), points.end(), [&](const auto& a, const auto& b) {
            return b.first - a.first < 0.05 * fluid.interface_width();
        });
    points.erase(crowded, points.end());
    const std::vector<double> radii = column(points, 0, &std::pair<double, double>::first);
    findings.add(Plot{
        "profile",
        "Density against the distance from the centre",
        situation.label("radius r"),
        situation.label("density ρ"),
        {{"measured", radii, column(points, 0, &std::pair<double, double>::second),
          SeriesStyle::points},
         {"exact", radii, column(radii, 0, [&](double r) { return drop.exact.density(r); })}}});
}

double periodic_distance(const Problem& problem, const Point& from, const Point& to) {
    double square = 0;
    for (std::size_t axis = 0; axis < static_cast<std::size_t>(problem.dimensions()); ++axis) {
        square +=
            std::pow(std::remainder(to.at(axis) - from.at(axis), domain_length(problem, axis)), 2);
    }
    return std::sqrt(square);
}

} // namespace phasecheck
