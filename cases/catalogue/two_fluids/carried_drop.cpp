// A drop in a uniform flow: does it move with the flow, and keep its shape?
//
// Problem. A round drop and the fluid around it all move at one velocity, oblique to the grid,
// across the edges of a periodic box.
//
// Exact answer. The drop at rest, carried along: the equations are Galilean invariant.
//
// Source. The equations in docs/physics.md.

#include "catalogue/two_fluids/layout.hpp"
#include "measure/totals.hpp"
#include "phasecheck/base/bounds.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {
namespace {

const GridCriterion carried_speed_criterion = {
    {"drop_speed", 0.04, Role::headline,
     "Along the flow. The grid drags on an interface that crosses it: at W = 4 cells, a lattice "
     "Boltzmann flow loses up to 2% over one passage of the box."},
    0.005};

const GridCriterion sideways_criterion = {
    {"sideways_speed", 0.02, Role::accuracy,
     "Across the flow, over its speed. Half of `drop_speed`'s, for only the difference between the "
     "axes' drags turns it."},
    0.005};

const GridCriterion carried_profile_criterion = {
    {profile_check, 0.05, Role::accuracy,
     "The largest gap from the exact profile, over the jump. At W = 4 cells, the dispersion of a "
     "second-order scheme adds 1.5% to the tolerance of a drop at rest."},
    0.01};

const GridCriterion uniform_criterion = {
    {"uniform_velocity", 0.08, Role::accuracy,
     "The largest departure from the flow, over its speed. At W = 4 cells, the force of a profile "
     "that is 3% out makes about half of this. The spurious currents' tolerance is added."},
    0.02};

constexpr std::array<const char*, 3> flow_keys = {"velocity_x", "velocity_y", "velocity_z"};

class CarriedDropJudge final : public TwoFluidJudge {
public:
    using TwoFluidJudge::TwoFluidJudge;

private:
    struct Sample {
        double time = 0;
        ProfileFit profile;
        Place centre = {}; ///< continued across the periodic edges
        double stray = 0;
    };

    /// As declared, or else the first snapshot's momentum over its mass.
    Place flow_of(const Snapshot& snapshot, const Fractions& fractions) const {
        const NodeWidths widths = integration_widths(fractions.grid, EndRule::whole);
        const double mass = fluids().density(fractions.means({widths}).front()) * volume_of(widths);
        Place flow = {};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t u = velocity_field(axis);
            if (const std::optional<double> declared = situation().option(flow_keys.at(axis))) {
                flow.at(axis) = *declared;
            } else if (has_field(snapshot, u)) {
                const double momentum = fractions.times_density(
                    fluids(), integrals(snapshot, u, {widths}).front(),
                    integral_of_product(snapshot, fractions.field, u, widths));
                flow.at(axis) = momentum / mass;
            }
        }
        return flow;
    }

    std::string measure(const Snapshot& snapshot, const Fractions& fractions) override {
        drop_ = find_drop(fractions, model());
        if (!drop_.mismatch.empty()) {
            return drop_.mismatch;
        }
        if (samples_.empty()) {
            flow_ = flow_of(snapshot, fractions);
        }
        Sample sample = {snapshot.time, drop_.profile, drop_.ball.centre,
                         largest_speed(snapshot, flow_)};
        for (const std::size_t axis : drop_.contour.axes) {
            if (const double period = drop_.contour.periods[axis];
                !samples_.empty() && period > 0) {
                const Sample& last = samples_.back();
                const double expected = last.centre[axis] + flow_[axis] * (sample.time - last.time);
                sample.centre[axis] =
                    expected + std::remainder(sample.centre[axis] - expected, period);
            }
        }
        samples_.push_back(sample);
        return "";
    }

    void judge(Findings& findings) const override {
        double square = 0;
        for (const std::size_t axis : drop_.contour.axes) {
            square += flow_[axis] * flow_[axis];
        }
        const double speed = std::sqrt(square);
        if (times().size() < 4 ||
            !(speed * (times().back() - times().front()) > 2 * fluids().thickness)) {
            findings.doubt("this case needs four snapshots, over which the flow moves by two "
                           "thicknesses or more; without a written velocity, give velocity_x and "
                           "velocity_y in [conditions]");
            return;
        }
        const double grid = cells(drop_.contour.axes);
        const std::size_t late = std::max<std::size_t>(times().size() / 2, 4);
        const auto of_late = [&](auto getter) {
            return column(samples_, samples_.size() - late, getter);
        };
        Estimate along;
        std::array<Estimate, 3> rates = {};
        for (const std::size_t axis : drop_.contour.axes) {
            rates.at(axis) =
                steady_rate(of_late(&Sample::time),
                            of_late([&](const Sample& each) { return each.centre[axis]; }), 0);
            along.value += rates.at(axis).value * flow_[axis] / speed;
            along.uncertainty = std::hypot(along.uncertainty, rates.at(axis).uncertainty);
        }
        double sideways = 0;
        for (const std::size_t axis : drop_.contour.axes) {
            sideways =
                std::hypot(sideways, rates.at(axis).value - along.value * flow_[axis] / speed);
        }
        findings.check(carried_speed_criterion.at(grid), along, speed);
        findings.check(sideways_criterion.at(grid), {sideways, along.uncertainty}, 0, speed);
        findings.check(
            curved(thickness_criterion().at(grid), drop_.exact),
            steady_mean(of_late([](const Sample& each) { return each.profile.thickness; })),
            fluids().thickness);
        findings.check(
            curved(carried_profile_criterion.at(grid), drop_.exact),
            steady_mean(of_late([](const Sample& each) { return each.profile.departure; })), 0, 1);
        findings.record(tanh_misfit, drop_.profile.misfit);
        if (std::isnan(samples_.back().stray)) {
            findings.omit(uniform_criterion.usual, "no velocity was written");
        } else {
            Criterion uniform = uniform_criterion.at(grid);
            uniform.tolerance +=
                currents_criterion().at(grid).tolerance * capillary_speed(fluids()) / speed;
            findings.check(uniform, steady_mean(of_late(&Sample::stray)), 0, speed);
        }
        check_conservation(findings);
        findings.record(radius_figure, drop_.ball.radius);
        findings.add(contour_plot(drop_.contour, drop_.ball, drop_.contour.axes.back()));
        findings.add(profile_plot(drop_.points, fluids().thickness, drop_.shift));
        findings.cover(Feature::moving_drop);
    }

    RoundDrop drop_;
    Place flow_ = {};
    std::vector<Sample> samples_;
};

/// A Mach number of 0.02 on the usual grid, and along no line of the lattice.
void choose_flow(Situation& situation, const Capabilities& /*capabilities*/) {
    const double scale = usual_cells / thickness_of(situation);
    situation.options.emplace(flow_keys[0], 0.008 * scale);
    situation.options.emplace(flow_keys[1], -0.006 * scale);
    situation.options.erase(flow_keys[2]);
}

Problem drop_in_flow(const Situation& situation, const Capabilities& capabilities) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    const double thickness = model.fluids().thickness;
    Problem problem = resting_box("moving-drop", situation, capabilities, {10, 11});
    set_drop(problem, 3 * thickness, thickness, model.drop(3 * thickness, 2).shift, true);
    double speed = 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const double flow = situation.option(flow_keys.at(axis)).value_or(0);
        std::ranges::fill(problem.initial.velocity.at(axis), flow);
        problem.geometry[flow_keys.at(axis)] = flow;
        speed = std::hypot(speed, flow);
    }
    require_between("the speed of the flow, in lattice units,", speed, 1e-4, 0.3);
    problem.output_times = whole_steps(box_side(problem, 0) / speed, 24);
    return problem;
}

CaseDefinition carried_drop_definition() {
    std::vector<OptionSpec> options;
    options.reserve(flow_keys.size());
    for (const char* key : flow_keys) {
        options.push_back({key, "of the uniform flow", -1e300, 1e300});
    }
    return {.name = "moving-drop",
            .description = "A drop in a uniform flow: it moves with it, and keeps its shape.",
            .criteria = {carried_speed_criterion.usual, sideways_criterion.usual,
                         thickness_criterion().usual, carried_profile_criterion.usual,
                         uniform_criterion.usual, conservation_criterion()},
            .problem = drop_in_flow,
            .judge = make_judge<CarriedDropJudge>,
            .options = options,
            .resolution = fewest_cells,
            .answer_depends_on_start = true,
            .needs_viscosity = false,
            .models = phase_field_models(),
            .is_exact = true, // the grid's drag has no one order
            .prepare = choose_flow};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition two_fluid_moving_drop_case() {
    return two_fluids::carried_drop_definition();
}

} // namespace phasecheck
