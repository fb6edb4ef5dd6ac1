#include "catalogue/two_fluids/profiles.hpp"

#include "measure/fronts.hpp"
#include "phasecheck/reference/solve.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {
namespace {

struct Tanh {
    double thickness = 0;
    double shift = 0;  ///< of c in both bulks. The contour c = ½ stays where it is
    double offset = 0; ///< the depth of that contour

    double operator()(double depth) const {
        return shift + (1 + std::tanh(2 * ((depth - offset) / thickness - shift))) / 2;
    }
};

double largest_gap(const std::vector<ProfilePoint>& points, const Tanh& profile) {
    double largest = 0;
    for (const ProfilePoint& point : points) {
        largest = std::max(largest, std::abs(point.c - profile(point.depth)));
    }
    return largest;
}

Tanh fit_tanh(const std::vector<ProfilePoint>& points, const Tanh& exact) {
    const double thickness = exact.thickness;
    // Enough to average over every direction of a sphere, and quick to fit.
    constexpr std::size_t most = 1500;
    std::vector<ProfilePoint> near;
    std::ranges::copy_if(points, std::back_inserter(near), [&](const ProfilePoint& point) {
        return std::abs(point.depth) < 2.5 * thickness || std::abs(point.c - 0.5) < 0.45;
    });
    if (near.size() < 6) {
        near = points;
    }
    const std::size_t stride = (near.size() / most) | 1U;
    const auto with = [&](const std::vector<double>& p) {
        return Tanh{thickness * std::exp(p[0]), p[2], p[1] * thickness};
    };
    return with(fit_least_squares(
        [&](const std::vector<double>& p) {
            const Tanh tried = with(p);
            std::vector<double> misfits;
            for (std::size_t i = 0; i < near.size(); i += stride) {
                misfits.push_back(near[i].c - tried(near[i].depth));
            }
            return misfits;
        },
        {0, 0, exact.shift}));
}

} // namespace

ProfileFit fit_profile(const std::vector<ProfilePoint>& points, double thickness, double shift,
                       double rounding) {
    const Tanh exact = {thickness, shift};
    const Tanh best = fit_tanh(points, exact);
    return {best.thickness, largest_gap(points, best), largest_gap(points, exact), rounding};
}

RoundProfile fit_round_profile(const Fractions& fractions, const NodeDistances& distances,
                               double radius, bool second_inside, double thickness, double shift) {
    const double sign = second_inside ? 1 : -1;
    const std::vector<std::size_t> nodes = distances.sample(radius + 4 * thickness, 12000);
    const std::vector<double> c = fractions.at(nodes);
    RoundProfile profile;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        profile.points.push_back({sign * (radius - distances.of(nodes[i])), c[i]});
    }
    const Tanh exact = {thickness, shift};
    const auto written = [&](double distance) {
        return fractions.zero + fractions.jump * exact(sign * (radius - distance));
    };
    const double middle = radius - sign * shift * thickness;
    const double reach = 4.6 * thickness; // where the tail is 1e-8
    const RadialProfile radial = {
        written, written(unbounded), {std::max(middle - reach, 0.0), middle + reach}};
    const double departure =
        distances.largest_departure(fractions.snapshot, fractions.field, radial) /
        std::abs(fractions.jump);
    // A node beyond the points that is far from one tanh is about as far from the other.
    const Tanh best = fit_tanh(profile.points, exact);
    double misfit = 0;
    double between = 0;
    for (const ProfilePoint& point : profile.points) {
        const double fitted = best(point.depth);
        misfit = std::max(misfit, std::abs(point.c - fitted));
        between = std::max(between, std::abs(exact(point.depth) - fitted));
    }
    profile.fit = {best.thickness, std::max(misfit, departure - between), departure,
                   fractions.rounding};
    return profile;
}

Plot profile_plot(std::vector<ProfilePoint> points, double thickness, double shift) {
    const double reach = 3 * thickness;
    std::erase_if(points, [&](const ProfilePoint& point) { return std::abs(point.depth) > reach; });
    std::ranges::sort(points, {}, &ProfilePoint::depth);
    Series exact = {"exact"};
    for (int i = -60; i <= 60; ++i) {
        exact.x.push_back(reach * i / 60);
        exact.y.push_back(Tanh{thickness, shift}(exact.x.back()));
    }
    return {"profile",
            "Profile across the interface",
            "depth in the second fluid",
            "fraction c",
            {{"measured", column(points, 0, &ProfilePoint::depth),
              column(points, 0, &ProfilePoint::c), SeriesStyle::points},
             exact}};
}

GridCriterion thickness_criterion(Role role) {
    return {
        {thickness_check, 0.06, role,
         "W of the tanh that fits best. At W = 4 cells, second-order schemes are up to 4% off."},
        0.01};
}

Criterion curved(Criterion criterion, const DiffuseDrop& drop) {
    if (drop.profile_error > 0) {
        // An error of c moves W by about three times as much.
        criterion.tolerance += (thickness_check == criterion.name ? 3 : 1) * drop.profile_error;
        criterion.reason += " What the exact profile leaves out at this W/R is added.";
    }
    return criterion;
}

double Layers::depth(double x) const {
    double nearest = unbounded;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const double offset =
            periodic ? std::remainder(x - places[i], flat.line.period) : x - places[i];
        nearest = std::abs(offset) < std::abs(nearest) ? directions[i] * offset : nearest;
    }
    return nearest;
}

double Layers::thinnest() const {
    const Line& line = flat.line;
    double least = periodic ? places.front() + line.period - places.back()
                            : line.spacing() + 2 * std::min(places.front() - line.x.front(),
                                                            line.x.back() - places.back());
    for (std::size_t i = 1; i < places.size(); ++i) {
        least = std::min(least, places[i] - places[i - 1]);
    }
    return least;
}

std::vector<ProfilePoint> Layers::points() const {
    std::vector<ProfilePoint> all;
    for (std::size_t i = 0; i < flat.line.x.size(); ++i) {
        all.push_back({depth(flat.line.x[i]), flat.line.density[i]});
    }
    return all;
}

Layers find_layers(const Fractions& fractions, std::optional<double> period, bool walled) {
    Layers layers = {line_of(fractions, walled ? unbounded : period)};
    Line& line = layers.flat.line;
    if (walled) {
        line.period = line.x.back() - line.x.front() + spacing_of(line.x);
    }
    layers.periodic = line.ends_join = line.ends_join && !walled;
    if (line.unevenness > 0.25 || line.x.size() < 8) {
        layers.mismatch =
            "the interfaces are not flat and across one axis, as this case needs. For "
            "a drop, use case = \"droplet\"; for solid rows, set ghost_layers";
        return layers;
    }
    for (const Crossing& crossing : find_crossings(line, 0.5)) {
        layers.places.push_back(crossing.position);
        layers.directions.push_back(crossing.direction);
    }
    if (layers.places.empty()) {
        layers.mismatch = "there is no interface: the field never passes the middle between the "
                          "two fluids' values";
    }
    return layers;
}

} // namespace phasecheck::two_fluids
