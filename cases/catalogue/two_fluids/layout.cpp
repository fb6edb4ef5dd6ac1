#include "catalogue/two_fluids/layout.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck::two_fluids {

Problem resting_box(const std::string& name, const Situation& situation,
                    const Capabilities& capabilities, const std::vector<double>& sides) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    // A problem must have a one-component fluid, which no solver of two fluids is shown.
    static const Fluid unused(make_landau(1, 2, 1), 1);
    Problem problem = {name, unused, 1};
    problem.model = {model.kind().name, model.parameters()};
    problem.fluid_pair = model.fluids();
    std::vector<double> counts =
        column(sides, 0, [&](double side) { return std::round(side * model.fluids().thickness); });
    if (counts.size() == 1 && capabilities.dimensions > 1) {
        counts.push_back(4);
    }
    constexpr double most_nodes = 2e7;
    const double nodes = std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies());
    if (nodes > most_nodes) {
        throw InputError(
            fmt::format("{} would have {:.3g} nodes; lower --resolution", name, nodes));
    }
    Snapshot& start = problem.initial;
    for (std::size_t axis = 0; axis < counts.size(); ++axis) {
        std::vector<double>& x = start.grid.axes.at(axis);
        x.resize(static_cast<std::size_t>(counts[axis]));
        std::iota(x.begin(), x.end(), 0.0);
        start.velocity.at(axis).resize(static_cast<std::size_t>(nodes));
    }
    const std::vector<double> zeros(start.grid.size());
    start.fields = {{"phase", zeros}, {"pressure", zeros}};
    return problem;
}

double box_side(const Problem& problem, std::size_t axis) {
    return static_cast<double>(problem.initial.grid.count(axis));
}

void set_fractions(Problem& problem, const std::function<double(const Place&)>& fraction) {
    const FluidPair fluids = problem.fluid_pair.value_or(FluidPair());
    std::vector<double>& phase = problem.initial.fields.front().values;
    for (std::size_t node = 0; node < phase.size(); ++node) {
        phase[node] = fluids.phase(fraction(place_of_node(problem.initial.grid, node)));
    }
}

std::vector<double> whole_steps(double duration, int intervals) {
    std::vector<double> times;
    for (int i = 0; i <= intervals; ++i) {
        times.push_back(i * std::ceil(duration / intervals));
    }
    return times;
}

double viscous_time(const FluidPair& fluids, double wavelength) {
    return std::pow(wavelength / (2 * std::numbers::pi), 2) / std::ranges::min(fluids.viscosities);
}

void limit_tension(Situation& situation, double usual_tension) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    FluidPair fluids = model.fluids();
    const double most = usual_tension * fluids.density(0.5) * usual_cells / fluids.thickness;
    fluids.surface_tension = std::min(fluids.surface_tension, most);
    situation.model =
        std::make_shared<PhaseFieldModel>(model.equation(), fluids, model.parameters());
}

void set_drop(Problem& problem, double radius, double thickness, double shift, bool second_inside) {
    // The edges cut it off its centre, so that an edge which acts as a mirror pulls it in. The
    // centre lies between nodes, where a lattice has no reason to move it.
    const Place centre = {std::round(0.5 * radius) + 0.5, std::round(0.4 * radius) + 0.5,
                          problem.dimensions() == 3 ? std::round(0.3 * radius) + 0.5 : 0};
    set_fractions(problem, [&](const Place& at) {
        const auto offset = [&](std::size_t axis) {
            return std::remainder(at.at(axis) - centre.at(axis), box_side(problem, axis));
        };
        const double depth = radius - std::hypot(offset(0), offset(1), offset(2));
        const double own = shift + (1 + std::tanh(2 * depth / thickness)) / 2;
        return second_inside ? own : 1 - own;
    });
    problem.geometry.insert({{"radius", radius},
                             {"centre_x", centre[0]},
                             {"centre_y", centre[1]},
                             {"centre_z", centre[2]}});
}

} // namespace phasecheck::two_fluids
