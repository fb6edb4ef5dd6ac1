#include "catalogue/one_component/layout.hpp"
#include "catalogue/one_component/moving_front.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// How much of each phase there is at the start, and how long the run lasts.
struct Extents {
    double vapour = 0;
    double liquid = 0;
    double duration = 0;
};

/// A time that allows for so many echoes, and for the slow drifts of the vapour and the profile.
double time_to_steady(const Fluid& fluid, const Front& exact, const Extents& extents,
                      double round_trips) {
    const double creep =
        fluid.viscosity().longitudinal(exact.vapour_density) /
        (exact.vapour_density * fluid.eos().sound_speed_squared(exact.vapour_density));
    return round_trips * (round_trip(fluid, extents.vapour, extents.liquid) + creep +
                          vapour_relaxation_time(fluid, exact, extents.vapour) / 2);
}

/// On a fixed grid the phase that is used up needs room for the front's travel, and the longer
/// domain in turn takes longer to settle. A fast front never catches up, so its travel is capped.
Extents with_room_to_travel(const Fluid& fluid, const Front& exact, const Extents& least,
                            double round_trips) {
    double travel = 0;
    for (int pass = 0; pass < 4; ++pass) {
        const Extents typical = {least.vapour + travel / 2, least.liquid + travel / 2};
        travel =
            std::min(std::abs(exact.speed) * time_to_steady(fluid, exact, typical, round_trips),
                     5 * round_trips * fluid.interface_width());
    }
    Extents extents = {least.vapour, least.liquid, travel / std::abs(exact.speed)};
    (exact.speed > 0 ? extents.liquid : extents.vapour) += 1.1 * travel;
    return extents;
}

Extents paper_slab(const Fluid& fluid, const Front& exact, const Extents& least, double length,
                   double round_trips) {
    const double room = length / 4 - (exact.speed > 0 ? least.liquid : least.vapour);
    if (room <= 0 || length / 4 < least.vapour) {
        throw InputError(fmt::format("domain_length must exceed {:.4g} to hold the fronts, not {}",
                                     4 * std::max(least.vapour, least.liquid), length));
    }
    Extents extents = {length / 4, length / 4};
    extents.duration =
        std::min(time_to_steady(fluid, exact, extents, round_trips), room / std::abs(exact.speed));
    return extents;
}

/// The paper's start: the interface at rest, with the velocity field of a front at this speed.
void set_initial_fields(Problem& problem, const OneComponentModel& model, const Front& exact,
                        double speed, double centre, double liquid_extent) {
    const Fluid& fluid = problem.fluid;
    const double flux = speed * exact.liquid_density;
    const double pressure =
        exact.vapour_pressure + flux * flux * (1 / exact.vapour_density - 1 / exact.liquid_density);
    const Saturation& saturation = fluid.saturation();
    const double liquid = liquid_density_at(
        fluid.eos(), saturation,
        std::max(pressure,
                 fluid.eos().pressure((saturation.liquid_spinodal + exact.liquid_density) / 2)));
    const auto shape = interface_shape(model, exact.vapour_density, liquid);
    set_density(problem, [&](double x) { return shape(liquid_extent - std::abs(x - centre)); });
    Snapshot& fields = problem.initial;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
        const double towards_liquid = fields.grid.axes[0][i] < centre ? 1 : -1;
        fields.velocity[0][i] = towards_liquid * speed * (1 - liquid / fields.density[i]);
    }
    problem.geometry.insert({{"front_position", centre - liquid_extent},
                             {"vapour_density", exact.vapour_density},
                             {"initial_liquid_density", liquid},
                             {"initial_speed", speed}});
}

} // namespace

double vapour_relaxation_time(const Fluid& fluid, const Front& exact, double vapour_extent) {
    return vapour_extent * exact.mass_flux / (fluid.saturation().pressure - exact.vapour_pressure);
}

Problem moving_front_problem(const std::string& case_name, const Situation& situation,
                             const Capabilities& capabilities) {
    const Fluid& fluid = situation.fluid();
    const Front exact = situation.one_component().front(situation.pressure_fraction);
    const Profile& profile = exact.profile.value();
    const double contrast = std::min(1.0, exact.liquid_density / exact.vapour_density - 1);
    const double width = fluid.interface_width();
    // The open end pins the density, so the tail there must be far below the undersaturation.
    const double drive = std::min(contrast, std::abs(1 - situation.pressure_fraction));
    const Extents least = {profile.vapour_tail(1e-4 * drive) + width,
                           profile.liquid_tail(1e-5 * contrast) + width};

    const std::optional<double> length = situation.option("domain_length");
    const bool slab =
        length || std::ranges::count(capabilities.boundaries, BoundaryKind::wall) == 0;
    const bool follow = capabilities.follows_front && !slab;
    // A solver that follows the front is stopped as soon as it is steady, so it gets more time.
    const double round_trips =
        situation.option("round_trips").value_or(capabilities.follows_front ? 80 : 16);
    Extents extents = {least.vapour, least.liquid + 10 * width};
    if (follow) {
        extents.duration = time_to_steady(fluid, exact, extents, round_trips);
    } else if (length) {
        extents = paper_slab(fluid, exact, least, *length, round_trips);
    } else {
        extents = with_room_to_travel(fluid, exact, least, round_trips);
    }

    const double fronts = slab ? 2 : 1;
    Problem problem = flat_problem(case_name, situation, fronts * (extents.vapour + extents.liquid),
                                   BoundaryKind::wall);
    problem.boundaries[0] = {BoundaryKind::open, exact.vapour_density};
    problem.boundaries[1] = problem.boundaries[slab ? 0 : 1];
    set_initial_fields(problem, situation.one_component(), exact,
                       situation.option("initial_speed").value_or(0.8) * exact.speed,
                       domain_length(problem) / fronts, extents.liquid);
    problem.geometry["liquid_length"] = fronts * extents.liquid;
    problem.aids = {profile.vapour_tail(1e-3 * contrast), profile.liquid_tail(1e-4 * contrast),
                    follow};

    // Several snapshots to an echo, at a spacing that shares no period with it.
    const double echoes = extents.duration / round_trip(fluid, extents.vapour, extents.liquid);
    problem.output_times = even_times(
        extents.duration, static_cast<std::size_t>(std::clamp(7.3 * echoes, 40.0, 4000.0)));
    return problem;
}

} // namespace phasecheck
