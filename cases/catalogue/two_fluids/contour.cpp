#include "catalogue/two_fluids/contour.hpp"

#include "measure/axes.hpp"
#include "measure/cuts.hpp"
#include "measure/least_squares.hpp"
#include "measure/row_pass.hpp"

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

/// The largest difference of c between two planes across an axis.
double largest_step(const Fractions& fractions, std::size_t axis, std::size_t from,
                    std::size_t to) {
    const std::vector<double> first = fractions.on_plane(axis, from);
    const std::vector<double> second = fractions.on_plane(axis, to);
    double largest = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
        largest = std::max(largest, std::abs(second[i] - first[i]));
    }
    return largest;
}

/// For each plane across the axis: 1 if it holds the first fluid, 2 if the second, and 3 if both.
std::vector<unsigned> plane_contents(const Fractions& fractions, std::size_t axis) {
    std::vector<unsigned> contents;
    for (const Summary& c : fractions.planes.across.at(axis)) {
        contents.push_back((c.lowest < 0.5 ? 1U : 0U) | (c.highest < 0.5 ? 0U : 2U));
    }
    return contents;
}

/// `whole` is the grid with the coordinates that make the drop whole.
std::vector<Place> cuts_of(const Fractions& fractions, const Grid& whole,
                           const std::vector<std::size_t>& axes) {
    // A node at just ½ is of the second fluid.
    const double middle = fractions.zero + fractions.jump / 2;
    const auto cuts = find_cuts(fractions.snapshot, fractions.field,
                                fractions.jump > 0 ? middle : std::nextafter(middle, unbounded));
    std::vector<Place> points;
    points.reserve(cuts[0].size() + cuts[1].size() + cuts[2].size());
    for (const std::size_t axis : axes) {
        for (const Cut& cut : cuts.at(axis)) {
            const double here = logit(fractions.of(cut.values[0]));
            const double share = here == 0 ? 0 : here / (here - logit(fractions.of(cut.values[1])));
            Place& point =
                points.emplace_back(Place{whole.axes[0][cut.first[0]], whole.axes[1][cut.first[1]],
                                          whole.axes[2][cut.first[2]]});
            point[axis] += share * (whole.axes[axis][cut.first[axis] + 1] - point[axis]);
        }
    }
    return points;
}

double distance_between(const Place& a, const Place& b, const std::vector<std::size_t>& axes) {
    double square = 0;
    for (const std::size_t axis : axes) {
        square += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    }
    return std::sqrt(square);
}

/// True if the last plane across the axis is a copy of the first, and no mirror image of it.
bool repeats_first_plane(const Fractions& fractions, std::size_t axis) {
    constexpr double alike = 1e-3;
    const std::size_t last = fractions.grid.count(axis) - 1;
    // The planes' extremes mostly rule it out, which spares reading them.
    const std::vector<Summary>& c = fractions.planes.across.at(axis);
    const double least_across =
        std::max(std::abs(c[last].lowest - c[0].lowest), std::abs(c[last].highest - c[0].highest));
    const double most_skew =
        std::max(c[last - 1].highest - c[1].lowest, c[1].highest - c[last - 1].lowest);
    return least_across < alike * most_skew &&
           largest_step(fractions, axis, 0, last) <
               alike * largest_step(fractions, axis, 1, last - 1);
}

} // namespace

Place place_of_node(const Grid& grid, std::size_t node) {
    const auto [i, j, k] = places_of(grid, node);
    return {grid.axes[0][i], grid.axes[1][j], grid.axes[2][k]};
}

std::optional<Contour> find_contour(const Fractions& fractions) {
    constexpr unsigned both = 3;
    Contour contour;
    Grid whole = fractions.grid;
    unsigned outside = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<double>& x = whole.axes.at(axis);
        if (x.size() < 8 || !varies_along(fractions.snapshot, fractions.field, axis,
                                          std::abs(fractions.jump) / 4)) {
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
        // A drop that only grazes a periodic edge shows in one end plane, yet runs on into the
        // other.
        if (low != high && largest_step(fractions, axis, 0, x.size() - 1) > 0.48) {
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
    RoundDrop drop = {*contour,
                      *ball,
                      NodeDistances(fractions.grid, ball->centre, contour->periods, contour->axes),
                      {},
                      model.drop(ball->radius, static_cast<int>(contour->axes.size()))};
    drop.shift = contour->second_inside ? drop.exact.shift : -drop.exact.shift;
    RoundProfile profile =
        fit_round_profile(fractions, drop.distances, ball->radius, contour->second_inside,
                          model.fluids().thickness, drop.shift);
    drop.points = std::move(profile.points);
    drop.profile = profile.fit;
    return drop;
}

} // namespace phasecheck::two_fluids
