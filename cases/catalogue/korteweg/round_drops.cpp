#include "catalogue/korteweg/round_drops.hpp"

#include "catalogue/one_component/front_findings.hpp"
#include "measure/row_pass.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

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

double rough_radius(const Disc& disc) {
    const double size = disc.size();
    return disc.shape().dimensions == 2 ? std::sqrt(size / std::numbers::pi)
                                        : std::cbrt(0.75 * size / std::numbers::pi);
}

std::optional<MatchedDrop> match_drop(const Situation& situation, const std::optional<Disc>& disc,
                                      Findings& findings) {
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
        const double rough = rough_radius(*disc);
        double radius =
            2 * rough - rough_radius_of(fluid, shape, exact_droplet(fluid, rough, shape));
        Droplet exact = exact_droplet(fluid, radius, shape);
        // That one step suffices unless the drop is only a few interface widths across.
        for (int step = 0; step < 8; ++step) {
            const double lack = rough - rough_radius_of(fluid, shape, exact);
            if (std::abs(lack) < 0.005 * fluid.interface_width()) {
                break;
            }
            radius += lack;
            exact = exact_droplet(fluid, radius, shape);
        }
        findings.value("shape", name_of(shape));
        findings.value("radius", radius);
        const RadialProfile profile = profile_of(exact);
        const NodeDistances& nodes = disc->distances();
        return MatchedDrop{radius, exact, nodes.expected(profile, nodes.nearest_node()),
                           nodes.expected(profile, nodes.farthest_node())};
    } catch (const NoSolution& error) {
        findings.reject(fmt::format("there is no droplet to measure: {}", error.what()));
        return std::nullopt;
    }
}

void check_round_profile(const Situation& situation, const Snapshot& snapshot, const Disc& disc,
                         const MatchedDrop& drop, Findings& findings) {
    const Fluid& fluid = situation.fluid();
    const NodeDistances& distances = disc.distances();
    const double departure =
        distances.largest_departure(snapshot, density_field, profile_of(drop.exact));
    findings.check(radial_criterion,
                   {departure, snapshot.density_rounding.of(
                                   std::max(drop.exact.centre_density, drop.exact.vapour_density))},
                   0, fluid.saturation().density_jump());
    findings.check(checkerboard_criterion, {find_checkerboard(snapshot).size_in(fluid), 0}, 0, 1);

    const double reach = 6 * fluid.interface_width();
    std::vector<std::size_t> nodes = distances.sample(drop.radius + reach, 16000);
    std::erase_if(nodes, [&](std::size_t node) {
        return std::abs(distances.of(node) - drop.radius) >= reach;
    });
    const std::vector<double> densities = values_at(snapshot, density_field, nodes);
    std::vector<std::pair<double, double>> points;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        points.emplace_back(distances.of(nodes[i]), densities[i]);
    }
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
