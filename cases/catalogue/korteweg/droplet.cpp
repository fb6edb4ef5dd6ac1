// A drop or a bubble at rest: is the interface's tension right where it is curved?
//
// Problem. One round drop or bubble sits in a periodic box, in two or three dimensions. It starts
// off equilibrium and comes to rest.
//
// Exact answer. At rest the chemical potential is uniform, so in d dimensions the density obeys
// κ(ρ″ + (d − 1)ρ′/r) = μ(ρ) − μ₀. The run is compared with the solution of its own radius R. The
// pressure inside exceeds that outside by about Laplace's (d − 1)γ/R, and nothing moves.
//
// Source. The equation is that of Cahn and Hilliard's critical nucleus (J. Chem. Phys. 31, 688,
// 1959). `exact_droplet` solves it.

#include "catalogue/korteweg/round_drops.hpp"
#include "catalogue/one_component/front_findings.hpp"
#include "measure/fronts.hpp"
#include "measure/kept_snapshot.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/front.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

const Criterion jump_criterion = {
    "pressure_jump", 0.02, Role::headline,
    "Against the exact radial solution of the same radius. The surface tension of a second-order "
    "scheme is within about 0.5% at this case's 5 cells per ξ."};

const Criterion laplace_criterion = {
    checks::laplace_law, 0.02, Role::accuracy,
    "Against γ/R, or 2γ/R in 3D. The tolerance is the pressure jump's, plus the distance of the "
    "exact solution from that law at this radius."};

const Criterion far_vapour_criterion = {
    checks::vapour_density, 0.02, Role::accuracy,
    "Far from a drop or inside a bubble, where curvature moves it. The tolerance is that of "
    "coexistence, four times over at half its resolution."};

const Criterion currents_criterion = {
    "spurious_currents", 0.01, Role::accuracy,
    "The largest speed, as a fraction of the vapour's speed of sound. There is none in the exact "
    "solution; at this size its dynamic pressure is still only 1e-4 of the vapour's."};

class DropletJudge final : public Judge {
public:
    explicit DropletJudge(Situation situation) : situation_(std::move(situation)) {}

    void observe(const Snapshot& snapshot) override {
        const EquationOfState& eos = situation_.fluid().eos();
        last_.keep(snapshot);
        disc_ = Disc::find(snapshot, situation_.fluid().saturation(), !situation_.is_ours());
        if (!disc_) {
            return;
        }
        const double inside = disc_->inside();
        const double outside = disc_->outside();
        const double liquid = std::max(inside, outside);
        Sample sample = {snapshot.time, eos.pressure(inside) - eos.pressure(outside)};
        sample.rounding =
            std::abs(eos.sound_speed_squared(liquid)) * snapshot.density_rounding.of(liquid);
        sample.radius = rough_radius(*disc_);
        sample.fastest = largest_speed(snapshot);
        samples_.push_back(sample);
    }

    bool needs_values() const override { return false; }

    bool settled() const override {
        if (samples_.size() < 16) {
            return false;
        }
        const Estimate jump = settled_value(column(samples_, window(), &Sample::jump));
        return jump.uncertainty < 1e-4 * jump.value;
    }

    void conclude(Findings& findings) const override {
        const Snapshot last = last_.at_hand();
        const std::optional<MatchedDrop> drop = match_drop(situation_, disc_, findings);
        if (!drop || !disc_) {
            return;
        }
        const DropletShape& shape = disc_->shape();
        check_jump(*drop, *disc_, findings);
        check_round_profile(situation_, last, *disc_, *drop, findings);
        const double vapour = shape.bubble ? disc_->inside() : disc_->outside();
        findings.check(far_vapour_criterion, {vapour, last.density_rounding.of(vapour)},
                       shape.bubble ? drop->inside : drop->outside);
        const Fluid& fluid = situation_.fluid();
        if (has_velocity(last)) {
            findings.check(currents_criterion,
                           settled_value(column(samples_, window(), &Sample::fastest)), 0,
                           fluid.sound_speed(fluid.saturation().vapour_density));
        } else {
            findings.omit(currents_criterion, "there is no velocity");
        }
        findings.cover(shape.bubble ? Feature::bubble
                                    : (shape.dimensions == 3 ? Feature::sphere : Feature::drop));
    }

private:
    struct Sample {
        double time = 0;
        double jump = 0;
        double rounding = 0;
        double radius = 0;
        double fastest = 0;
    };

    double echo_time() const {
        return round_trip(situation_.fluid(), samples_.back().radius, samples_.back().radius);
    }

    std::size_t window() const {
        const double end = samples_.back().time;
        return window_from(column(samples_, 0, &Sample::time),
                           end - std::max((end - samples_.front().time) / 4, echo_time()), 2);
    }

    void check_jump(const MatchedDrop& drop, const Disc& disc, Findings& findings) const {
        const Fluid& fluid = situation_.fluid();
        const std::size_t first = window();
        if (samples_.back().time - samples_[first].time < echo_time()) {
            findings.doubt("the snapshots span less than a round trip of sound");
        }
        const Estimate jump = resting_value(
            column(samples_, 0, &Sample::time), column(samples_, 0, &Sample::jump), first,
            creep_time(fluid, drop.radius, drop.radius), 2 * samples_.back().rounding);
        const double exact = fluid.eos().pressure(drop.inside) - fluid.eos().pressure(drop.outside);
        const double laplace =
            (disc.shape().dimensions - 1) * fluid.surface_tension() / drop.radius;
        // The centre of a small drop lies in the interface's tail, and so has less than the jump.
        findings.require_steady(
            findings.check(jump_criterion, jump, exact, std::max(exact, laplace)));
        Criterion curved = laplace_criterion;
        curved.tolerance += std::abs(exact / laplace - 1);
        findings.check(curved, jump, laplace);
    }

    Situation situation_;
    std::vector<Sample> samples_;
    KeptSnapshot last_ = KeptSnapshot(!situation_.is_ours());
    std::optional<Disc> disc_;
};

/// A disc with the flat interface's profile and no Laplace pressure yet.
Problem flat_profiled_disc(const Situation& situation) {
    const Fluid& fluid = situation.fluid();
    const Profile flat = flat_profile(fluid);
    const double radius = situation.option("radius").value_or(8) * fluid.interface_width();
    const double side = 2 * (radius + flat.vapour_tail(1e-3));
    Problem problem = periodic_problem("droplet", situation, {side, side});
    problem.initial.grid.axes[1] = problem.initial.grid.axes[0];
    const double centre = domain_length(problem) / 2;
    const ProfileTable profile(flat);
    problem.initial.density = field_of(problem, [&](const Point& at) {
        return profile.density(radius - std::hypot(at[0] - centre, at[1] - centre));
    });
    problem.geometry["radius"] = radius;
    problem.output_times = even_times(std::max(8 * settling_time(fluid, 0.7 * radius, 0.7 * radius),
                                               6 * round_trip(fluid, radius, radius)),
                                      50);
    return problem;
}

/// A sphere costs too much to start so far off, and a bubble's stiff liquid would ring for long. So
/// these start with the right bulk densities, and an interface that is too wide.
Problem widened_drop(const Situation& situation, const DropletShape& shape) {
    const Fluid& fluid = situation.fluid();
    const Profile flat = flat_profile(fluid);
    const double radius =
        situation.option("radius").value_or(shape.bubble ? 6 : 5) * fluid.interface_width();
    const double margin = shape.bubble ? flat.liquid_tail(1e-3) : flat.vapour_tail(5e-2);
    Problem problem = periodic_problem("droplet", situation,
                                       std::vector(shape.dimensions, 2 * (radius + margin)));
    const Droplet exact = exact_droplet(fluid, radius, shape);
    const Point centre = {domain_length(problem) / 2, domain_length(problem) / 2,
                          domain_length(problem) / 2};
    const auto stretched = [&](double widening, double middle) {
        return field_of(problem, [&](const Point& at) {
            return exact.density(radius +
                                 (periodic_distance(problem, centre, at) - middle) / widening);
        });
    };
    const auto mass = [](const std::vector<double>& density) {
        return std::accumulate(density.begin(), density.end(), 0.0);
    };
    // The wide interface is moved until it holds the exact one's mass, or the bulk would ring.
    const double step = 0.05 * fluid.interface_width();
    const double unmoved = mass(stretched(1.1, radius));
    const double shift = step * (mass(stretched(1, radius)) - unmoved) /
                         (mass(stretched(1.1, radius + step)) - unmoved);
    problem.initial.density = stretched(1.1, radius + shift);
    problem.geometry["radius"] = radius;
    // The judge needs a round trip of sound at rest, and a bubble breathes for several before it.
    const double lengths = shape.bubble ? 7 : 2.3;
    problem.output_times =
        even_times(lengths * std::max(1.7 * settling_time(fluid, 0.7 * radius, 0.7 * radius),
                                      round_trip(fluid, radius, radius)),
                   shape.dimensions == 2 ? 40 : 15);
    return problem;
}

} // namespace

CaseDefinition droplet_case() {
    return {
        .name = "droplet",
        .description = "A drop or a bubble at rest in 2D or 3D: the pressure jump, Laplace's law, "
                       "spurious currents.",
        .criteria = {jump_criterion, laplace_criterion, radial_criterion, far_vapour_criterion,
                     checkerboard_criterion, currents_criterion},
        .problem =
            [](const Situation& situation, const Capabilities&) {
                const DropletShape shape = shape_asked(situation);
                return shape.dimensions == 2 && !shape.bubble ? flat_profiled_disc(situation)
                                                              : widened_drop(situation, shape);
            },
        .judge = make_judge<DropletJudge>,
        .options = {{"radius", "at the start, in interface widths (8; 6 for a bubble; 5 in 3D)", 5,
                     200},
                    drop_dimensions_option,
                    bubble_option},
        .resolution = 5,
        .answer_depends_on_start = true,
        .needs_viscosity = false,
        .shape = Shape::round,
    };
}

} // namespace phasecheck
