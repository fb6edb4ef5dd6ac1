// A carried drop: does uniform motion leave a curved interface alone?
//
// Problem. A round drop and its vapour move together along a diagonal of a periodic box. The drop
// lies across the box's edges, and the velocity has a different component along each axis.
//
// Exact answer. The equations are the same in every frame that moves uniformly. So the drop is the
// one at rest (see droplet.cpp), its centre moves with the flow, and the velocity stays uniform.
//
// Source. Galilean invariance. Lattice Boltzmann models that lack it pull such a drop into an
// ellipse: Inamuro, Konishi and Ogino, Comput. Phys. Commun. 129, 32 (2000).

#include "catalogue/korteweg/round_drops.hpp"
#include "catalogue/one_component/front_findings.hpp"
#include "measure/kept_snapshot.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

const Criterion drop_speed_criterion = {
    "drop_speed", 0.02, Role::headline,
    "Along the flow. The tolerance is the carried slab's, four times over at half its resolution."};

const Criterion drift_criterion = {"sideways_speed", 0.02, Role::accuracy,
                                   "Across the flow, as a fraction of its speed. The tolerance is "
                                   "that along it."};

const Criterion uniform_flow_criterion = {
    "uniform_velocity", 0.08, Role::accuracy,
    "The largest departure from the carrying velocity, as a fraction of it. The tolerance is the "
    "carried slab's, four times over at half its resolution."};

constexpr const char* velocity_names[] = {"velocity_x", "velocity_y", "velocity_z"};

double length_of(const Point& vector) {
    return std::hypot(vector[0], vector[1], vector[2]);
}

/// The velocity that the options give. Under `run` it is otherwise a tenth of the vapour's speed of
/// sound, along (4, 3) or (4, 3, 2).
std::optional<Point> velocity_asked(const Situation& situation) {
    const Fluid& fluid = situation.fluid();
    Point velocity = {};
    bool given = false;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        given = given || situation.option(velocity_names[axis]);
        velocity.at(axis) = situation.option(velocity_names[axis]).value_or(0);
    }
    const bool flat = shape_asked(situation).dimensions == 2;
    if (given && (length_of(velocity) == 0 || (situation.is_ours() && flat && velocity[2] != 0))) {
        throw InputError("moving-drop needs a velocity that is not zero, along its own axes");
    }
    if (given || !situation.is_ours()) {
        return given ? std::optional(velocity) : std::nullopt;
    }
    velocity = {4, 3, flat ? 0.0 : 2.0};
    const double factor =
        fluid.sound_speed(fluid.saturation().vapour_density) / 10 / length_of(velocity);
    std::ranges::for_each(velocity, [&](double& component) { component *= factor; });
    return velocity;
}

/// Momentum over mass, which the equations conserve.
Point mean_velocity(const Snapshot& snapshot) {
    const NodeWidths widths = integration_widths(snapshot.grid, EndRule::whole);
    const double mass = integrals(snapshot, density_field, {widths}).front();
    Point mean = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const std::size_t u = velocity_field(axis); has_field(snapshot, u)) {
            mean.at(axis) = integral_of_product(snapshot, density_field, u, widths) / mass;
        }
    }
    return mean;
}

class MovingDropJudge final : public Judge {
public:
    explicit MovingDropJudge(const Situation& situation)
        : situation_(situation), asked_(velocity_asked(situation)) {}

    void observe(const Snapshot& snapshot) override {
        if (samples_.empty()) {
            velocity_ = asked_ ? *asked_ : mean_velocity(snapshot);
        }
        last_.keep(snapshot);
        disc_ = Disc::find(snapshot, situation_.fluid().saturation(), false);
        if (!disc_) {
            return;
        }
        Sample sample = {snapshot.time, disc_->centre()};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            // Of the centre's periodic images, the path goes on with the one nearest the flow's.
            if (const double period = disc_->periods().at(axis); period > 0 && !samples_.empty()) {
                const double step = velocity_.at(axis) * (sample.time - samples_.back().time);
                const double expected = samples_.back().centre.at(axis) + step;
                sample.centre.at(axis) =
                    expected + std::remainder(sample.centre.at(axis) - expected, period);
                leaps_ = leaps_ || std::abs(step) > 0.4 * period;
            }
        }
        sample.stray = largest_speed(snapshot, velocity_);
        samples_.push_back(sample);
    }

    bool needs_values() const override { return false; }

    void conclude(Findings& findings) const override {
        const Snapshot last = last_.at_hand();
        const std::optional<MatchedDrop> drop = match_drop(situation_, disc_, findings);
        if (!drop || !disc_) {
            return;
        }
        const double speed = length_of(velocity_);
        const std::vector<double> times = column(samples_, 0, &Sample::time);
        if (times.size() < 4 || leaps_) {
            findings.doubt("the drop cannot be followed: write four or more snapshots, and three "
                           "or more while it crosses the box");
            return;
        }
        if (speed * (times.back() - times.front()) < situation_.fluid().interface_width()) {
            findings.doubt("the flow carries the drop less than an interface width; run longer, or "
                           "give velocity_x and velocity_y in [conditions]");
            return;
        }
        const std::size_t first = window_from(times, (times.front() + times.back()) / 2, 4);
        check_path(first, findings);
        check_round_profile(situation_, last, *disc_, *drop, findings);
        if (has_velocity(last)) {
            Estimate stray = settled_value(column(samples_, first, &Sample::stray));
            stray.uncertainty += last.velocity_rounding.of(speed);
            findings.check(uniform_flow_criterion, stray, 0, speed);
        } else {
            findings.omit(uniform_flow_criterion, "there is no velocity");
        }
        findings.cover(Feature::moving_drop);
    }

private:
    struct Sample {
        double time = 0;
        Point centre = {};
        double stray = 0; ///< the largest departure from the carrying velocity
    };

    void check_path(std::size_t first, Findings& findings) const {
        const double speed = length_of(velocity_);
        Point measured = {};
        double uncertainty = 0;
        Plot plot = {"path", "Travel of the drop's centre", situation_.label("time t"),
                     situation_.label("travel x")};
        const std::vector<double> times = column(samples_, 0, &Sample::time);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::vector<double> travel = column(samples_, 0, [&](const Sample& sample) {
                return sample.centre.at(axis) - samples_.front().centre.at(axis);
            });
            const Estimate rate =
                steady_rate(std::span(times).subspan(first), std::span(travel).subspan(first), 0);
            measured.at(axis) = rate.value;
            uncertainty = std::hypot(uncertainty, rate.uncertainty);
            if (velocity_.at(axis) != 0 || rate.value != 0) {
                const int colour = static_cast<int>(axis);
                const std::string name = std::string("along ") + "xyz"[axis];
                plot.series.push_back({name, times, travel, SeriesStyle::points, colour});
                plot.series.push_back({"exact, " + name,
                                       {times.front(), times.back()},
                                       {0, velocity_.at(axis) * (times.back() - times.front())},
                                       SeriesStyle::line,
                                       colour});
            }
        }
        const double along =
            std::inner_product(measured.begin(), measured.end(), velocity_.begin(), 0.0) / speed;
        const double across =
            std::sqrt(std::max(std::pow(length_of(measured), 2) - along * along, 0.0));
        findings.require_steady(findings.check(drop_speed_criterion, {along, uncertainty}, speed));
        findings.check(drift_criterion, {across, uncertainty}, 0, speed);
        findings.add(plot);
    }

    Situation situation_;
    std::optional<Point> asked_;
    Point velocity_ = {};
    std::vector<Sample> samples_;
    KeptSnapshot last_ = KeptSnapshot(!situation_.is_ours());
    std::optional<Disc> disc_;
    bool leaps_ = false;
};

Problem carried_drop(const Situation& situation, const Capabilities& /*capabilities*/) {
    const Fluid& fluid = situation.fluid();
    const double width = fluid.interface_width();
    const DropletShape shape = shape_asked(situation);
    const Profile flat = flat_profile(fluid);
    const double radius = situation.option("radius").value_or(5) * width;
    const double side =
        2 * (radius + (shape.bubble ? flat.liquid_tail(1e-3) : flat.vapour_tail(1e-2)));
    std::vector<double> sides = {side + width, side, side};
    sides.resize(static_cast<std::size_t>(shape.dimensions));
    Problem problem = periodic_problem("moving-drop", situation, sides);

    const Droplet exact = exact_droplet(fluid, radius, shape);
    const Point centre = {-radius / 2, -radius / 2, -radius / 2};
    problem.initial.density = field_of(problem, [&](const Point& at) {
        return exact.density(periodic_distance(problem, centre, at));
    });
    const Point velocity = velocity_asked(situation).value_or(Point());
    for (std::size_t axis = 0; axis < sides.size(); ++axis) {
        std::ranges::fill(problem.initial.velocity.at(axis), velocity.at(axis));
        problem.geometry[velocity_names[axis]] = velocity.at(axis);
    }
    problem.geometry["radius"] = radius;
    problem.output_times = even_times(radius / length_of(velocity), 20);
    return problem;
}

} // namespace

CaseDefinition moving_drop_case() {
    const char* const help = "of the flow (a tenth of the vapour's sound speed, along a diagonal)";
    return {
        .name = "moving-drop",
        .description =
            "A drop carried along a diagonal: it must move with the flow, and stay round.",
        .criteria = {drop_speed_criterion, drift_criterion, radial_criterion,
                     uniform_flow_criterion, checkerboard_criterion},
        .problem = carried_drop,
        .judge = make_judge<MovingDropJudge>,
        .options = {{"radius", "in interface widths (5)", 5, 200},
                    {velocity_names[0], help, -1e300, 1e300},
                    {velocity_names[1], "likewise", -1e300, 1e300},
                    {velocity_names[2], "likewise", -1e300, 1e300},
                    drop_dimensions_option,
                    bubble_option},
        .resolution = 5,
        .answer_depends_on_start = true,
        .needs_viscosity = false,
    };
}

} // namespace phasecheck
