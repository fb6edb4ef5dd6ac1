// Layers that are driven along a channel: are the viscosity, the body force and the walls right?
//
// Problem. Two layers lie between walls without slip, at low and high x. They start at rest, and a
// uniform body force drives them along y.
//
// Exact answer. (η(c)u′)′ = −ρ(c)g over the diffuse profile, with the declared law for η. The
// profile of sharp layers can be 10% away from it.
//
// Source. The y-momentum of the equations in docs/physics.md; `layered_velocity` integrates it.

#include "catalogue/one_component/layout.hpp"
#include "catalogue/two_fluids/channel.hpp"
#include "catalogue/two_fluids/layout.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck::two_fluids {
namespace {

const GridCriterion flow_criterion = {
    {velocity_profile_check, 0.02, Role::headline,
     "The largest gap from the diffuse layers' velocity, over its peak. At W = 4 cells, "
     "second-order "
     "schemes make 0.2% with equal densities, and 1% with a ratio of about 3."},
    0.003};

Drive drive_of(const Situation& situation) {
    const std::optional<double> acceleration = situation.option("acceleration");
    const std::optional<double> force = situation.option("force_density");
    if (acceleration.has_value() == force.has_value() || acceleration == 0 || force == 0) {
        throw InputError("give one of acceleration and force_density, which must not be zero");
    }
    return {force ? BodyForce::force_density : BodyForce::acceleration,
            force.value_or(acceleration.value_or(0))};
}

/// The slowest decay of a start from rest, or slower.
double spin_up_time(const Channel& channel) {
    const double width = channel.x.back() - channel.x.front();
    const double viscosity = std::min(channel.viscosity(0) / channel.density(0),
                                      channel.viscosity(1) / channel.density(1));
    return std::pow(width / std::numbers::pi, 2) / viscosity;
}

class ChannelFlowJudge final : public TwoFluidJudge {
public:
    explicit ChannelFlowJudge(const Situation& situation)
        : TwoFluidJudge(situation), drive_(drive_of(situation)) {
        if (phase_field_of(situation) == nullptr) {
            require_above("the viscosity", situation.fluid().viscosity().vapour, 0);
        }
    }

private:
    struct Sample {
        double mean_velocity = 0;
        ProfileFit profile = {};
    };

    std::string measure(const Snapshot& snapshot, const Fractions& fractions) override {
        layers_ = find_layers(fractions, {}, true);
        if (!layers_.mismatch.empty()) {
            return layers_.mismatch;
        }
        measure_velocity(snapshot, layers_.flat.axis);
        Sample sample = {velocity_.empty() ? not_measured : steady_mean(velocity_).value};
        if (phase_field_of(situation()) != nullptr) {
            sample.profile =
                fit_profile(layers_.points(), fluids().thickness, 0, fractions.rounding);
        }
        samples_.push_back(sample);
        return "";
    }

    /// The flow is the strongest component along the layers, or the only one that was written.
    void measure_velocity(const Snapshot& snapshot, std::size_t axis) {
        const auto peak = [](const std::vector<double>& values) {
            return std::abs(std::ranges::max(values, {}, [](double v) { return std::abs(v); }));
        };
        const bool single = count_velocities(snapshot) == 1;
        velocity_.clear();
        unevenness_ = 0;
        for (std::size_t component = 0; component < 3; ++component) {
            if (!has_field(snapshot, velocity_field(component))) {
                continue;
            }
            const auto planes = planes_of(snapshot, velocity_field(component));
            const std::vector<double> means = planes->means(axis);
            unevenness_ = std::max(unevenness_, planes->largest_departure(axis, means));
            if ((single || component != axis) &&
                (velocity_.empty() || peak(means) > peak(velocity_))) {
                velocity_ = means;
                rounding_ = snapshot.velocity_rounding.of(peak(means));
            }
        }
    }

    void judge(Findings& findings) const override {
        if (velocity_.empty()) {
            findings.doubt("this case needs the velocity along the layers");
            return;
        }
        const double grid = cells({layers_.flat.axis});
        const Channel channel = channel_of(situation(), layers_, drive_);
        const std::vector<double> exact = channel.velocity();
        const double peak =
            std::abs(std::ranges::max(exact, {}, [](double v) { return std::abs(v); }));
        const double settling = spin_up_time(channel);
        const Estimate mean =
            at_rest(history(samples_, &Sample::mean_velocity), settling, 2 * rounding_);
        // The slowest mode is half a sine, whose peak is π/2 times its mean.
        const Check check = findings.check(flow_criterion.at(grid),
                                           {peak * profile_error(velocity_, exact) + unevenness_,
                                            std::numbers::pi / 2 * mean.uncertainty},
                                           0, peak);
        findings.require_steady(check);
        require_span(settling, findings);
        if (!situation().is_ours() && unevenness_ > 0.1 * peak) {
            findings.doubt("the flow varies along the layers; this case needs it fully developed");
        }
        // From rest, the flow rises to its steady value and never beyond it.
        if (situation().is_ours() && mean.uncertainty > peak &&
            mean.value / steady_mean(exact).value > 2) {
            findings.reject("the flow is over twice as fast as the walls allow, and still gains");
        }
        if (check.relative_error > check.tolerance) {
            explain(channel, check, grid, findings);
        }
        if (phase_field_of(situation()) != nullptr) {
            check_interface(grid, findings);
        }
        add_plot(channel, exact, findings);
        for (const Feature feature :
             {Feature::layered_flow, Feature::flow_along_boundary, Feature::no_slip_wall,
              Feature::body_force, Feature::shear_across_interface}) {
            findings.cover(feature);
        }
    }

    void check_interface(double grid, Findings& findings) const {
        const ProfileFit& last = samples_.back().profile;
        const auto fitted = [](const Sample& each) { return each.profile.thickness; };
        findings.check(thickness_criterion().at(grid),
                       at_rest(history(samples_, fitted), model().relaxation_time(),
                               6 * last.rounding * last.thickness),
                       fluids().thickness);
        findings.record(tanh_misfit, last.misfit);
        if (layers_.thinnest() < 3 * std::min(last.thickness, fluids().thickness)) {
            findings.doubt("a layer is too thin to have a bulk; use a wider channel");
        }
        check_conservation(findings);
        findings.add(profile_plot(layers_.points(), fluids().thickness, 0));
    }

    /// A scheme that splits ∇·η∇u by the product rule errs as the square of the logarithmic steps
    /// of ρ and η. Twice what public codes make at a density ratio of 10 is taken as the most.
    void explain(const Channel& channel, const Check& check, double grid,
                 Findings& findings) const {
        const double contrast =
            std::max(std::abs(std::log(channel.density(1) / channel.density(0))),
                     std::abs(std::log(channel.viscosity(1) / channel.viscosity(0))) / 3);
        const bool may_be_the_grid =
            check.relative_error < 0.024 * contrast * contrast * grid_factor(grid);
        const ChannelCause cause = closest_change(situation(), channel, velocity_);
        if (cause.error < check.tolerance &&
            cause.error < check.relative_error / (may_be_the_grid ? 8 : 2)) {
            findings.record(layers_cause, cause.key);
            findings.record(layers_wording, cause.wording);
            findings.record(layers_remainder, cause.error);
        } else if (may_be_the_grid) {
            findings.hint("a correct code can be this far off, with such unlike fluids and so thin "
                          "an interface: try a thicker one, on which the error must fall as 1/W²");
        }
    }

    void add_plot(const Channel& channel, const std::vector<double>& exact,
                  Findings& findings) const {
        Channel sharp = channel;
        sharp.fraction = [&](double x) { return layers_.depth(x) > 0 ? 1 : 0; };
        const std::vector<double> sharp_velocity = sharp.velocity();
        findings.value("sharp_layers_differ_by", profile_error(sharp_velocity, exact));
        findings.add(
            Plot{.name = "velocity",
                 .title = "Velocity across the channel",
                 .x_label = {"xyz"[layers_.flat.axis]},
                 .y_label = "velocity along the layers",
                 .series = {{"measured", channel.x, velocity_, SeriesStyle::points},
                            {"exact, diffuse", channel.x, exact},
                            {"sharp layers", channel.x, sharp_velocity, SeriesStyle::dashed}},
                 .featured = true});
    }

    Drive drive_;
    Layers layers_;
    std::vector<double> velocity_;
    double unevenness_ = 0;
    double rounding_ = 0;
    std::vector<Sample> samples_;
};

// In thicknesses. A thin layer of the first fluid puts the interface where the stress is large.
constexpr double first_layer = 2;
constexpr double both_layers = 7;

/// The peak velocity is then about 0.01 on the usual grid.
void choose_drive(Situation& situation, const Capabilities& capabilities) {
    refuse_wall_gap(situation);
    if (situation.option("acceleration") || situation.option("force_density")) {
        return;
    }
    const FluidPair& fluids = situation.model_as<PhaseFieldModel>().fluids();
    const BodyForce kind = capabilities.body_force.value_or(BodyForce::acceleration);
    const double heaviest = std::ranges::max(fluids.densities);
    const double viscosity = std::min(fluids.dynamic_viscosity(0), fluids.dynamic_viscosity(1));
    const double force = 0.16 * usual_cells / fluids.thickness * viscosity /
                         std::pow(both_layers * fluids.thickness, 2);
    situation.options[to_string(kind)] = kind == BodyForce::acceleration ? force / heaviest : force;
}

Problem driven_layers(const Situation& situation, const Capabilities& capabilities) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    const FluidPair& fluids = model.fluids();
    Problem problem =
        resting_box("layered-flow", situation, capabilities, {both_layers, 4 / fluids.thickness});
    problem.boundaries.fill({BoundaryKind::wall, 0, WallKind::no_slip});
    problem.drive = drive_of(situation);
    const double place = std::round(first_layer * fluids.thickness) - 0.5;
    set_fractions(problem, [&](const Place& at) { return fluids.flat_profile(at[0] - place); });
    problem.geometry["interface_x"] = place;
    // A heavy layer that rides on a light one is slower than either alone.
    const double lightest = std::min(fluids.dynamic_viscosity(0), fluids.dynamic_viscosity(1));
    const double slowest = std::pow(box_side(problem, 0) / std::numbers::pi, 2) *
                           std::ranges::max(fluids.densities) /
                           std::max(lightest, fluids.dynamic_viscosity(1) / 3);
    problem.output_times = whole_steps(
        std::max({9 * slowest, 9 * viscous_time(fluids, 4 * first_layer * fluids.thickness),
                  20 * model.relaxation_time()}),
        20);
    return problem;
}

CaseDefinition channel_flow_definition() {
    return {
        .name = "layered-flow",
        .description = "Layers that are driven along a channel: the diffuse velocity profile.",
        .criteria = {flow_criterion.usual, thickness_criterion().usual, conservation_criterion()},
        .problem = driven_layers,
        .judge = make_judge<ChannelFlowJudge>,
        .options = {{"acceleration", "along the layers, with its sign", -1e100, 1e100},
                    {"force_density", "a force per volume, in its place", -1e100, 1e100},
                    wall_gap_option()},
        .resolution = fewest_cells,
        .answer_depends_on_start = true,
        .density_rests = true,
        .models = phase_field_models(),
        .prepare = choose_drive};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition layered_flow_case() {
    return two_fluids::channel_flow_definition();
}

CaseDefinition one_component_layered_flow_case() {
    CaseDefinition definition = layered_flow_case();
    definition.problem = nullptr;
    definition.models = one_component_models();
    definition.resolution = 1; // in ξ, about the fewest cells of W
    return definition;
}

} // namespace phasecheck
