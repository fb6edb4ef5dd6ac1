#include "catalogue/two_fluids/contour.hpp"

#include "measure/axes.hpp"
#include "measure/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck::two_fluids {
namespace {

/// It is linear across a tanh, so a crossing that is interpolated in it is exact there.
double logit(double c) {
    const double inside = std::clamp(c, 1e-3, 1 - 1e-3);
    return std::log(inside / (1 - inside));
}

bool varies_along(const Fractions& fractions, std::size_t axis) {
    const std::size_t stride = stride_of(fractions.grid, axis);
    double variation = 0;
    for_each_node(fractions.grid, axis, [&](std::size_t node, std::size_t place) {
        variation =
            std::max(variation, std::abs(fractions.c[node] - fractions.c[node - place * stride]));
    });
    return variation > 0.25;
}

/// For each plane across the axis: 1 if it holds the first fluid, 2 if the second, and 3 if both.
std::vector<unsigned> plane_contents(const Fractions& fractions, std::size_t axis) {
    std::vector<unsigned> contents(fractions.grid.count(axis));
    for_each_node(fractions.grid, axis, [&](std::size_t node, std::size_t place) {
        contents[place] |= fractions.c[node] < 0.5 ? 1U : 2U;
    });
    return contents;
}

/// `whole` is the grid with the coordinates that make the drop whole.
std::vector<Place> cuts_of(const Fractions& fractions, const Grid& whole,
                           const std::vector<std::size_t>& axes) {
    std::vector<Place> points;
    for (const std::size_t axis : axes) {
        const std::size_t stride = stride_of(whole, axis);
        const std::vector<double>& x = whole.axes.at(axis);
        for_each_node(whole, axis, [&](std::size_t node, std::size_t i) {
            if (i + 1 < x.size() &&
                (fractions.c[node] < 0.5) != (fractions.c[node + stride] < 0.5)) {
                const double here = logit(fractions.c[node]);
                const double share = here / (here - logit(fractions.c[node + stride]));
                points.push_back(place_of_node(whole, node));
                points.back().at(axis) = std::lerp(x[i], x[i + 1], share);
            }
        });
    }
    return points;
}

double distance_between(const Place& a, const Place& b, const std::vector<std::size_t>& axes,
                        const Place& periods = {}) {
    double square = 0;
    for (const std::size_t axis : axes) {
        const double offset = a[axis] - b[axis];
        square += std::pow(periods[axis] > 0 ? std::remainder(offset, periods[axis]) : offset, 2);
    }
    return std::sqrt(square);
}

/// True if the last plane across the axis is a copy of the first, and no mirror image of it.
bool repeats_first_plane(const Fractions& fractions, std::size_t axis) {
    const std::size_t stride = stride_of(fractions.grid, axis);
    const std::size_t last = fractions.grid.count(axis) - 1;
    double across = 0;
    double skew = 0;
    for_each_node(fractions.grid, axis, [&](std::size_t node, std::size_t place) {
        const auto c = [&](std::size_t i) { return fractions.c[node + i * stride]; };
        if (place == 0) {
            across = std::max(across, std::abs(c(last) - c(0)));
            skew = std::max(skew, std::abs(c(last - 1) - c(1)));
        }
    });
    return across < 1e-3 * skew;
}

} // namespace

Place place_of_node(const Grid& grid, std::size_t node) {
    Place place = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        place[axis] = grid.axes[axis][node % grid.count(axis)];
        node /= grid.count(axis);
    }
    return place;
}

std::optional<Contour> find_contour(const Fractions& fractions) {
    constexpr unsigned both = 3;
    Contour contour;
    Grid whole = fractions.grid;
    unsigned outside = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<double>& x = whole.axes.at(axis);
        if (x.size() < 8 || !varies_along(fractions, axis)) {
            continue;
        }
        contour.axes.push_back(axis);
        const std::vector<unsigned> contents = plane_contents(fractions, axis);
        const auto clear =
            std::ranges::find_if(contents, [](unsigned each) { return each != both; });
        if (clear == contents.end()) {
            return std::nullopt;
        }
        for (const unsigned each : contents) {
            outside |= each == both ? 0 : each;
        }
        const bool low = contents.front() == both;
        const bool high = contents.back() == both;
        const std::size_t stride = stride_of(whole, axis);
        // A drop that only grazes a periodic edge shows in one end plane, yet runs on into the
        // other.
        double step_across = 0;
        for_each_node(whole, axis, [&](std::size_t node, std::size_t place) {
            if (place == 0) {
                const double there = fractions.c[node + (x.size() - 1) * stride];
                step_across = std::max(step_across, std::abs(there - fractions.c[node]));
            }
        });
        if (low != high && step_across > 0.48) {
            contour.touched.push_back({axis, high});
            continue;
        }
        const double period =
            x.back() - x.front() + (repeats_first_plane(fractions, axis) ? 0 : spacing_of(x));
        contour.periods.at(axis) = period;
        if (low && high) {
            std::for_each(x.begin(), x.begin() + (clear - contents.begin()) + 1,
                          [&](double& each) { each += period; });
        }
    }
    if (contour.axes.size() < 2 || outside == both) {
        return std::nullopt;
    }
    contour.second_inside = outside == 1;
    contour.points = cuts_of(fractions, whole, contour.axes);
    return contour;
}

// |x|² = 2x·centre + R² − |centre|² is linear in its unknowns (Kåsa's fit).
std::optional<Ball> fit_ball(const std::vector<Place>& points,
                             const std::vector<std::size_t>& axes) {
    const std::size_t count = points.size();
    const std::size_t dimensions = axes.size();
    if (count < 4 * dimensions) {
        return std::nullopt;
    }
    Ball ball;
    std::vector<double> columns((dimensions + 2) * count);
    for (std::size_t d = 0; d < dimensions; ++d) {
        const std::vector<double> x = column(points, 0, [&](const Place& p) { return p[axes[d]]; });
        const double mean = ball.centre.at(axes[d]) = steady_mean(x).value;
        for (std::size_t i = 0; i < count; ++i) {
            columns[d * count + i] = 2 * (x[i] - mean);
            columns[dimensions * count + i] = 1;
            columns[(dimensions + 1) * count + i] += std::pow(x[i] - mean, 2);
        }
    }
    NormalEquations equations(dimensions + 2);
    equations.add_rows(columns);
    std::vector<std::size_t> unknowns(dimensions + 1);
    std::iota(unknowns.begin(), unknowns.end(), 0);
    const std::vector<double> weights = equations.fit(dimensions + 1, unknowns).weights;
    for (std::size_t d = 0; d < dimensions; ++d) {
        ball.centre.at(axes[d]) += weights[d];
    }
    const std::vector<double> distances = column(
        points, 0, [&](const Place& point) { return distance_between(point, ball.centre, axes); });
    ball.radius = steady_mean(distances).value;
    const auto range = std::ranges::minmax(distances);
    ball.misfit = std::max(range.max - ball.radius, ball.radius - range.min);
    return ball.radius > 0 && std::isfinite(ball.radius) ? std::optional(ball) : std::nullopt;
}

std::vector<ProfilePoint> radial_points(const Fractions& fractions, const Contour& contour,
                                        const Ball& ball) {
    std::vector<ProfilePoint> points(fractions.c.size());
    for (std::size_t node = 0; node < points.size(); ++node) {
        const double inside =
            ball.radius - distance_between(place_of_node(fractions.grid, node), ball.centre,
                                           contour.axes, contour.periods);
        points[node] = {contour.second_inside ? inside : -inside, fractions.c[node]};
    }
    return points;
}

Plot contour_plot(const Contour& contour, const Ball& ball, std::size_t up) {
    std::vector<std::size_t> across = contour.axes;
    std::erase(across, up);
    const std::size_t side = across.front();
    Series measured = {"contour c = ½", {}, {}, SeriesStyle::points};
    for (const Place& point : contour.points) {
        measured.x.push_back(ball.centre[side] +
                             std::copysign(distance_between(point, ball.centre, across),
                                           point[side] - ball.centre[side]));
        measured.y.push_back(point[up]);
    }
    Series circle = {"fitted circle"};
    for (int degrees = 0; degrees <= 360; degrees += 3) {
        const double angle = degrees * std::numbers::pi / 180;
        circle.x.push_back(ball.centre[side] + ball.radius * std::cos(angle));
        circle.y.push_back(ball.centre[up] + ball.radius * std::sin(angle));
    }
    return {.name = "contour",
            .title = "The drop's contour, and the circle through it",
            .x_label = {"xyz"[side]},
            .y_label = {"xyz"[up]},
            .series = {measured, circle},
            .featured = true,
            .equal_scales = true};
}

RoundDrop find_drop(const Fractions& fractions, const PhaseFieldModel& model) {
    const std::optional<Contour> contour = find_contour(fractions);
    const std::optional<Ball> ball =
        contour ? fit_ball(contour->points, contour->axes) : std::nullopt;
    // Between this and the profile's tolerance, a drop that is out of round fails its profile.
    if (!contour || !ball || ball->misfit > 0.15 * ball->radius) {
        return {.mismatch = "the fields do not hold one round drop. For flat layers, use case = "
                            "\"flat-interface\"; for solid rows, set ghost_layers"};
    }
    for (const Face& face : contour->touched) {
        const std::vector<double>& x = fractions.grid.axes.at(face.axis);
        if (std::abs(ball->centre.at(face.axis) - (face.high ? x.back() : x.front())) >
            spacing_of(x)) {
            return {.mismatch =
                        "the drop meets an end of the domain that is neither periodic nor a "
                        "plane of symmetry. On a wall, use case = \"contact-angle\""};
        }
    }
    RoundDrop drop = {*contour, *ball, radial_points(fractions, *contour, *ball),
                      model.drop(ball->radius, static_cast<int>(contour->axes.size()))};
    drop.shift = contour->second_inside ? drop.exact.shift : -drop.exact.shift;
    drop.profile =
        fit_profile(drop.points, model.fluids().thickness, drop.shift, fractions.rounding);
    return drop;
}

} // namespace phasecheck::two_fluids
