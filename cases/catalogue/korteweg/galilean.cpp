// A slab that is carried by a uniform flow.
//
// Problem. The periodic slab of coexistence.cpp starts with one velocity U everywhere.
//
// Exact answer. The equations are the same in a frame that moves at U, and in that frame the slab
// comes to rest. So ρ(x − Ut) is the profile of flat_interface.cpp, between Maxwell's densities,
// and u = U throughout. A scheme that is tied to its grid drags the slab, or evaporates one side of
// it and condenses the other.
//
// Source. Galilean invariance of the equations in docs/physics.md.

#include "catalogue/korteweg/two_phases.hpp"
#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "phasecheck/reference/errors.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const Criterion speed_criterion = {"slab_speed", 0.005, Role::headline,
                                   "The slab must move with the flow. A second-order scheme is "
                                   "within about 0.1% at 10 cells per ξ."};

const Criterion vapour_criterion = {
    checks::vapour_density, 0.005, Role::accuracy,
    "Motion must not change Maxwell's density; the tolerance is that of the slab at rest."};

const Criterion velocity_criterion = {
    "uniform_velocity", 0.02, Role::accuracy,
    "The largest departure from the carrying velocity, as a fraction of it. Differences of the "
    "mass flux across a front make about 0.5% in a second-order scheme at 10 cells per ξ."};

/// The given velocity; for `run`, a twentieth of the vapour's speed of sound unless one is given.
Situation with_velocity(Situation situation) {
    if (situation.is_ours()) {
        const Fluid& fluid = situation.fluid();
        situation.options.emplace("velocity",
                                  fluid.sound_speed(fluid.saturation().vapour_density) / 20);
    }
    if (situation.option("velocity").value_or(0) == 0) {
        throw InputError("galilean needs `velocity`: that of the uniform flow, and not zero");
    }
    return situation;
}

class GalileanJudge final : public TwoPhaseJudge {
public:
    explicit GalileanJudge(const Situation& situation) : TwoPhaseJudge(with_velocity(situation)) {}

    // A slab that loses momentum does so slowly, so this run goes on to its end.
    bool settled() const override { return false; }

private:
    void check_window(std::size_t first, Findings& findings) const override {
        findings.cover(Feature::carried_interface);
        const double velocity = situation().options.at("velocity");
        const std::vector<double> times = column(samples(), 0, &FrontSample::time);
        const std::size_t start = std::min(first, window_from(times, times.back(), 4));
        if (times.size() < 4) {
            findings.doubt("fewer than four snapshots cannot show a steady speed");
            return;
        }
        if (!require_fronts(situation().fluid(), samples(), start, findings)) {
            return;
        }
        for (std::size_t i = start + 1; i < times.size(); ++i) {
            if (std::abs(velocity) * (times[i] - times[i - 1]) > 0.4 * samples()[i].period) {
                findings.doubt("the slab crosses too much of the domain between snapshots to be "
                               "followed; write more of them");
            }
        }
        Estimate speed;
        const std::vector<Crossing>& fronts = samples().back().crossings;
        for (const Crossing& front : fronts) {
            const Estimate each = front_velocity(samples(), start, front.direction, 0);
            speed.value += each.value / static_cast<double>(fronts.size());
            speed.uncertainty += each.uncertainty / static_cast<double>(fronts.size());
        }
        findings.require_steady(findings.check(speed_criterion, speed, velocity));
        findings.check(vapour_criterion, bulk_density(first, &FrontSample::vapour),
                       situation().fluid().saturation().vapour_density);
        check_profile(samples(), first, *exact_profile(), findings);
        check_velocity(velocity_criterion, first, std::abs(velocity), findings);
    }
};

Problem carried_slab(const Situation& given, const Capabilities& /*capabilities*/) {
    const Situation situation = with_velocity(given);
    const double velocity = situation.options.at("velocity");
    Problem problem = relaxing_phases("galilean", situation, BoundaryKind::periodic, 1.15);
    std::ranges::fill(problem.initial.velocity[0], velocity);
    problem.geometry["velocity"] = velocity;
    const double end = problem.output_times.back();
    const double laps = std::abs(velocity) * end / domain_length(problem);
    problem.output_times =
        even_times(end, static_cast<std::size_t>(std::clamp(5 * laps, 100.0, 4000.0)));
    return problem;
}

} // namespace

CaseDefinition galilean_case() {
    return {
        .name = "galilean",
        .description = "A slab carried by a uniform flow: it must move with it, unchanged.",
        .criteria = {speed_criterion, vapour_criterion, profile_criterion, velocity_criterion,
                     checkerboard_criterion},
        .problem = carried_slab,
        .judge = make_judge<GalileanJudge>,
        .options = {{"velocity", "of the flow (a twentieth of the vapour's sound speed)", -1e300,
                     1e300},
                    period_option},
        .needs_viscosity = false,
        .shape = Shape::flat,
    };
}

} // namespace phasecheck
