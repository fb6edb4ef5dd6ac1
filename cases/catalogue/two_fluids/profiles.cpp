#include "catalogue/two_fluids/profiles.hpp"

#include "measure/fronts.hpp"
#include "phasecheck/reference/solve.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {
namespace {

/// The shift moves the contour c = ½, from which depths are counted, by W times itself.
double shifted_tanh(double depth, double thickness, double shift) {
    return shift + (1 + std::tanh(2 * (depth / thickness - shift))) / 2;
}

double largest_gap(const std::vector<ProfilePoint>& points, const auto& profile) {
    double largest = 0;
    for (const ProfilePoint& point : points) {
        largest = std::max(largest, std::abs(point.c - profile(point.depth)));
    }
    return largest;
}

} // namespace

ProfileFit fit_profile(const std::vector<ProfilePoint>& points, double thickness, double shift,
                       double rounding) {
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
    const auto fitted = [&](const std::vector<double>& p, double depth) {
        return shifted_tanh(depth - p[1] * thickness, thickness * std::exp(p[0]), p[2]);
    };
    const std::vector<double> best = fit_least_squares(
        [&](const std::vector<double>& p) {
            std::vector<double> misfits;
            for (std::size_t i = 0; i < near.size(); i += stride) {
                misfits.push_back(near[i].c - fitted(p, near[i].depth));
            }
            return misfits;
        },
        {0, 0, shift});
    return {
        thickness * std::exp(best[0]),
        largest_gap(points, [&](double depth) { return fitted(best, depth); }),
        largest_gap(points, [&](double depth) { return shifted_tanh(depth, thickness, shift); }),
        rounding};
}

Plot profile_plot(std::vector<ProfilePoint> points, double thickness, double shift) {
    const double reach = 3 * thickness;
    std::erase_if(points, [&](const ProfilePoint& point) { return std::abs(point.depth) > reach; });
    std::ranges::sort(points, {}, &ProfilePoint::depth);
    Series exact = {"exact"};
    for (int i = -60; i <= 60; ++i) {
        exact.x.push_back(reach * i / 60);
        exact.y.push_back(shifted_tanh(exact.x.back(), thickness, shift));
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
