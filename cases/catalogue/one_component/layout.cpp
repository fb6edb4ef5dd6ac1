#include "catalogue/one_component/layout.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {

Problem flat_problem(const std::string& case_name, const Situation& situation, double length,
                     BoundaryKind ends) {
    constexpr double most_nodes = 2e5;
    const double spacing = situation.spacing();
    const double nodes = std::round(length / spacing);
    if (!(nodes <= most_nodes)) {
        throw InputError(fmt::format("{} at resolution {} is too large to finish: it needs {:.3g} "
                                     "nodes, and the limit is {}; lower --resolution",
                                     case_name, situation.resolution, nodes, most_nodes));
    }
    Problem problem = {case_name, situation.fluid(), spacing};
    problem.initial.grid = uniform_grid(static_cast<std::size_t>(nodes), 1, spacing, spacing / 2);
    problem.initial.density.resize(problem.initial.grid.size());
    problem.initial.velocity[0].resize(problem.initial.grid.size());
    problem.boundaries = {{{ends}, {ends}}};
    problem.model = {situation.model->kind().name, situation.model->parameters()};
    problem.geometry["domain_length"] = domain_length(problem);
    return problem;
}

Problem periodic_problem(const std::string& case_name, const Situation& situation,
                         const std::vector<double>& sides) {
    constexpr double most_nodes = 9e6;
    Problem problem = flat_problem(case_name, situation, sides.at(0), BoundaryKind::periodic);
    Snapshot& fields = problem.initial;
    for (std::size_t axis = 1; axis < sides.size(); ++axis) {
        const double count = std::round(sides[axis] / problem.spacing);
        if (const double nodes = count * static_cast<double>(fields.grid.size());
            !(nodes <= most_nodes)) {
            throw InputError(fmt::format("{} at resolution {} is too large to finish: it needs "
                                         "{:.3g} nodes, and the limit is {}; lower --resolution",
                                         case_name, situation.resolution, nodes, most_nodes));
        }
        fields.grid.axes.at(axis) =
            uniform_grid(static_cast<std::size_t>(count), 1, problem.spacing).axes[0];
    }
    fields.density.resize(fields.grid.size());
    for (std::size_t axis = 0; axis < sides.size(); ++axis) {
        fields.velocity.at(axis).resize(fields.grid.size());
    }
    return problem;
}

double domain_length(const Problem& problem, std::size_t axis) {
    return problem.spacing * static_cast<double>(problem.initial.grid.count(axis));
}

std::vector<double> field_of(const Problem& problem,
                             const std::function<double(const Point&)>& at) {
    const Grid& grid = problem.initial.grid;
    std::vector<double> values;
    values.reserve(grid.size());
    for (const double z : grid.axes[2]) {
        for (const double y : grid.axes[1]) {
            for (const double x : grid.axes[0]) {
                values.push_back(at({x, y, z}));
            }
        }
    }
    return values;
}

void set_density(Problem& problem, const std::function<double(double)>& density_at) {
    std::ranges::transform(problem.initial.grid.axes[0], problem.initial.density.begin(),
                           density_at);
}

std::vector<double> even_times(double end, std::size_t count) {
    std::vector<double> times(count + 1);
    for (std::size_t i = 0; i <= count; ++i) {
        times[i] = end * static_cast<double>(i) / static_cast<double>(count);
    }
    return times;
}

std::function<double(double)> interface_shape(const OneComponentModel& model, double vapour_density,
                                              double liquid_density, double widening) {
    const Fluid& fluid = model.fluid();
    const double stretch = (liquid_density - vapour_density) / fluid.saturation().density_jump();
    return [=, profile = model.flat_profile(), base = fluid.saturation().vapour_density](double x) {
        return vapour_density + stretch * (profile.density(x / widening) - base);
    };
}

double round_trip(const Fluid& fluid, double vapour_extent, double liquid_extent) {
    return 2 * (vapour_extent / fluid.sound_speed(fluid.saturation().vapour_density) +
                liquid_extent / fluid.sound_speed(fluid.saturation().liquid_density));
}

double creep_time(const Fluid& fluid, double vapour_extent, double liquid_extent) {
    const auto of_phase = [&](double density, double extent) {
        return fluid.viscosity().longitudinal(density) * (1 + extent / fluid.interface_width()) /
               (density * fluid.eos().sound_speed_squared(density));
    };
    return std::max(of_phase(fluid.saturation().vapour_density, vapour_extent),
                    of_phase(fluid.saturation().liquid_density, liquid_extent));
}

double settling_time(const Fluid& fluid, double vapour_extent, double liquid_extent) {
    const auto ringing = [&](double density, double extent) {
        return 2 * density /
               (fluid.viscosity().longitudinal(density) *
                std::pow(std::numbers::pi / (2 * extent), 2));
    };
    return std::max({ringing(fluid.saturation().vapour_density, vapour_extent),
                     ringing(fluid.saturation().liquid_density, liquid_extent),
                     creep_time(fluid, vapour_extent, liquid_extent)});
}

Problem relaxing_phases(const std::string& case_name, const Situation& situation, BoundaryKind ends,
                        double widening) {
    const Fluid& fluid = situation.fluid();
    const Saturation& saturation = fluid.saturation();
    const Profile flat = situation.one_component().flat_profile();
    // The vapour gets more room, as its bulk is measured where the interface's tail has died.
    const double vapour_extent = 1.4 * flat.vapour_tail(1e-5);
    const double liquid_extent = 1.2 * flat.liquid_tail(1e-5);
    const double fronts = ends == BoundaryKind::periodic ? 2 : 1;
    Problem problem =
        flat_problem(case_name, situation, fronts * (vapour_extent + liquid_extent), ends);

    const double vapour =
        std::min(1.1 * saturation.vapour_density,
                 0.8 * saturation.vapour_density + 0.2 * saturation.vapour_spinodal);
    const double liquid = liquid_density_at(fluid.eos(), saturation, fluid.eos().pressure(vapour));
    const auto shape = interface_shape(situation.one_component(), vapour, liquid, widening);
    const double centre = domain_length(problem) / fronts;
    set_density(problem, [&](double x) { return shape(liquid_extent - std::abs(x - centre)); });
    problem.geometry.insert({{"front_position", centre - liquid_extent},
                             {"liquid_length", fronts * liquid_extent},
                             {"vapour_density", vapour},
                             {"initial_liquid_density", liquid}});
    problem.output_times =
        even_times(std::max(10 * settling_time(fluid, vapour_extent, liquid_extent),
                            8 * round_trip(fluid, vapour_extent, liquid_extent)),
                   100);
    return problem;
}

} // namespace phasecheck
