#include "phasecheck/reference/front_comparison.hpp"

#include "phasecheck/reference/errors.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasecheck {
namespace {

std::array<const MaybeFront*, 4> each_of(const FrontSolutions& fronts) {
    return {&fronts.inviscid, &fronts.viscous_approx, &fronts.viscous_exact, &fronts.jamet};
}

} // namespace

FrontSolutions fronts_or_reason(const Condition& condition) {
    FrontSolutions none;
    try {
        return all_fronts(starred_fluid(condition), condition.pressure_fraction);
    } catch (const NoSolution& error) {
        none.viscous_exact.reason = error.what();
    } catch (const NumericalError& error) {
        none.viscous_exact.reason = error.what();
    }
    return none;
}

bool has_any_front(const FrontSolutions& fronts) {
    return std::ranges::any_of(each_of(fronts),
                               [](const MaybeFront* found) { return found->front.has_value(); });
}

std::optional<double> relative_speed_error(const Front& front, const FrontSolutions& fronts) {
    const std::optional<Front>& exact = fronts.viscous_exact.front;
    if (!exact || exact->speed == 0) {
        return std::nullopt;
    }
    return front.speed / exact->speed - 1;
}

std::vector<double> positions_across(const Fluid& fluid, const FrontSolutions& fronts) {
    return positions_across(fluid.interface_width(), fronts);
}

std::vector<double> positions_across(double interface_width, const FrontSolutions& fronts) {
    constexpr double tail_fraction = 1e-6;
    constexpr double steps_per_width = 20;
    constexpr double most_steps = 100'000;
    bool diffuse = false;
    double left = 0;
    double right = 0;
    for (const MaybeFront* found : each_of(fronts)) {
        const std::optional<Front>& front = found->front;
        if (front && front->profile) {
            diffuse = true;
            left = std::max(left, front->profile->vapour_tail(tail_fraction));
            right = std::max(right, front->profile->liquid_tail(tail_fraction));
        }
    }
    if (!diffuse) {
        return {};
    }
    const double step = std::max(interface_width / steps_per_width, (left + right) / most_steps);
    std::vector<double> positions;
    for (long i = -std::lround(left / step) - 1; i <= std::lround(right / step) + 1; ++i) {
        positions.push_back(static_cast<double>(i) * step);
    }
    return positions;
}

} // namespace phasecheck
