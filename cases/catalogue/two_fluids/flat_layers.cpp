// A flat interface between two fluids: has it the declared profile, and is it at rest?
//
// Problem. A slab of the second fluid lies across the edge of a periodic box. Its interfaces start
// too thick, and relax.
//
// Exact answer. At rest c = ½ + ½ tanh(2x/W), whatever the surface tension. Under Allen–Cahn the
// flux through a rising interface is −M[c′ − (4/W)c(1 − c)]. So with w = 4∫c(1 − c) dx, which is W
// at rest, the moment ∫x c dx changes at the rate M(w/W − 1), and that measures the mobility.
//
// Source. The equations in docs/physics.md.

#include "catalogue/two_fluids/layout.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {
namespace {

const GridCriterion flat_profile_criterion = {{profile_check, 0.015, Role::accuracy,
                                               "The largest gap from the tanh, over the jump. At W "
                                               "= 4 cells, second-order schemes make 0.6%, "
                                               "and the thickness's tolerance 1.3%."},
                                              0.003};

const Criterion stillness_criterion = {
    checks::rest_velocity, 1e-3, Role::accuracy,
    "The largest speed, over γ/η with the mean η. No flow can cross a flat interface at rest; a "
    "lattice's pressure balances its force to about 1e-4 of that."};

const GridCriterion mobility_criterion = {
    {mobility_check, 0.06, Role::accuracy,
     "From the pace at which the interfaces thin. That goes as 1/W², so at W = 4 cells a thickness "
     "that is 3% off makes 6%."},
    0.02};

class FlatLayersJudge final : public TwoFluidJudge {
public:
    using TwoFluidJudge::TwoFluidJudge;

private:
    struct Sample {
        ProfileFit profile;
        double speed = 0;
        double speed_rounding = 0;
        double width = 0;  ///< w, for one interface
        double moment = 0; ///< ∫depth·c dx, for one interface
        double place = 0;  ///< of the first interface
    };

    std::string measure(const Snapshot& snapshot, const Fractions& fractions) override {
        layers_ = find_layers(fractions, situation().option("period"), false);
        if (!layers_.mismatch.empty()) {
            return layers_.mismatch;
        }
        if (situation().is_ours() && layers_.places.size() != 2) {
            return "the slab has not kept its two interfaces";
        }
        if (samples_.empty()) {
            start_ = layers_;
        }
        const Line& line = layers_.flat.line;
        Sample sample = {fit_profile(layers_.points(), fluids().thickness, 0, fractions.rounding),
                         largest_speed(snapshot)};
        sample.profile.departure += line.unevenness;
        sample.speed_rounding = snapshot.velocity_rounding.of(sample.speed);
        sample.place = layers_.places.front();
        const double share = line.spacing() / static_cast<double>(layers_.places.size());
        for (std::size_t i = 0; i < line.x.size(); ++i) {
            sample.width += 4 * line.density[i] * (1 - line.density[i]) * share;
            sample.moment += start_.depth(line.x[i]) * line.density[i] * share;
        }
        samples_.push_back(sample);
        return "";
    }

    void judge(Findings& findings) const override {
        const double grid = cells({layers_.flat.axis});
        const ProfileFit& last = samples_.back().profile;
        const double settling = model().relaxation_time();
        const auto of_profile = [&](double ProfileFit::*member) {
            return history(samples_, [&](const Sample& each) { return each.profile.*member; });
        };
        // An error of c moves W by about three times as much.
        const Estimate thickness = at_rest(of_profile(&ProfileFit::thickness), settling,
                                           6 * last.rounding * last.thickness);
        findings.require_steady(findings.check(thickness_criterion(Role::headline).at(grid),
                                               thickness, fluids().thickness));
        findings.check(flat_profile_criterion.at(grid),
                       at_most(of_profile(&ProfileFit::departure), 2 * last.rounding), 0, 1);
        findings.record(tanh_misfit, last.misfit);
        require_span(settling, findings);
        if (layers_.thinnest() < 3 * std::min(last.thickness, fluids().thickness)) {
            findings.doubt("a layer is under three thicknesses deep, so its interfaces feel each "
                           "other; use a longer box");
        }
        check_stillness(findings);
        check_conservation(findings);
        if (situation().is_ours()) {
            const double moved = std::remainder(samples_.back().place - samples_.front().place,
                                                layers_.flat.line.period);
            findings.check(drift_criterion(), {moved, 0}, 0, fluids().thickness);
            findings.cover(Feature::periodic_x);
        }
        if (model().equation() == PhaseEquation::allen_cahn) {
            check_mobility(grid, findings);
        }
        findings.value("surface_tension", "not checked: a flat interface does not depend on it");
        Plot plot = profile_plot(layers_.points(), fluids().thickness, 0);
        plot.featured = true;
        findings.add(plot);
        findings.cover(Feature::interface_thickness);
        findings.cover(Feature::flat_interface);
    }

    void check_stillness(Findings& findings) const {
        const std::vector<double> speeds = history(samples_, &Sample::speed);
        if (std::isnan(speeds.back())) {
            findings.omit(stillness_criterion, "no velocity was written");
            return;
        }
        findings.check(stillness_criterion, at_most(speeds, 2 * samples_.back().speed_rounding), 0,
                       capillary_speed(fluids()));
    }

    void check_mobility(double grid, Findings& findings) const {
        if (!situation().is_ours()) {
            findings.omit(mobility_criterion.usual, "it needs the close snapshots of `run`");
            return;
        }
        const std::vector<double> moments = history(samples_, &Sample::moment);
        const std::vector<double> widths = history(samples_, &Sample::width);
        // The width that the grid has come to stands for W, or its small error would add up over
        // time. The first interval is left out: a lattice Boltzmann code has not yet built up its
        // flux.
        const std::size_t last = window_from(times(), 10 * model().relaxation_time(), 1);
        const auto mobility = [&](std::size_t stride) {
            double excess = 0;
            std::size_t i = 1;
            for (; i + stride <= last; i += stride) {
                excess += ((widths[i] + widths[i + stride]) / (2 * widths[last]) - 1) *
                          (times()[i + stride] - times()[i]);
            }
            return excess > 0 ? (moments[i] - moments[1]) / excess : 0;
        };
        // The trapezoid rule's error is a third of what twice the step adds to it.
        const double error = (mobility(2) - mobility(1)) / 3;
        findings.check(mobility_criterion.at(grid), {mobility(1) - error, std::abs(error)},
                       model().mobility().value_or(not_measured));
        findings.cover(Feature::mobility);
    }

    Layers start_;
    Layers layers_;
    std::vector<Sample> samples_;
};

/// The force of too thick an interface sends sound through a lattice, which carries c to and fro.
/// With a twentieth of the usual tension, that is under 0.5% of what Allen–Cahn's flux moves.
void quieten(Situation& situation, const Capabilities& /*capabilities*/) {
    if (situation.model_as<PhaseFieldModel>().equation() == PhaseEquation::allen_cahn) {
        limit_tension(situation, 6e-4);
    }
}

Problem thick_slab(const Situation& situation, const Capabilities& capabilities) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    const double thickness = model.fluids().thickness;
    // What a Cahn–Hilliard interface sheds must diffuse away, which is slow in deep layers.
    const bool allen_cahn = model.equation() == PhaseEquation::allen_cahn;
    const double widening = allen_cahn ? 1.5 : 1.25;
    Problem problem =
        resting_box("flat-interface", situation, capabilities, {allen_cahn ? 14.0 : 10.0});
    const double length = box_side(problem, 0);
    // Each interface lies half-way between two nodes, where a lattice has no reason to move it.
    const double centre = std::round(thickness) + 0.5;
    const double half = std::round(length / 4);
    set_fractions(problem, [&](const Place& at) {
        const double depth = half - std::abs(std::remainder(at[0] - centre, length));
        return model.fluids().flat_profile(depth / widening);
    });
    problem.geometry.insert(
        {{"centre_x", centre}, {"half_width", half}, {"initial_thickness", widening * thickness}});
    const double settling = std::max({20 * model.relaxation_time(), 8 * model.diffusion_time(half),
                                      8 * viscous_time(model.fluids(), length / 2)});
    // Allen–Cahn's mobility needs four snapshots to each relaxation time.
    const double intervals =
        allen_cahn ? std::min(4 * settling / model.relaxation_time(), 1000.0) : 20;
    problem.output_times = whole_steps(settling, static_cast<int>(std::round(intervals)));
    return problem;
}

CaseDefinition flat_layers_definition() {
    return {.name = "flat-interface",
            .description = "Flat layers at rest: their thickness and profile.",
            .criteria = {thickness_criterion(Role::headline).usual, flat_profile_criterion.usual,
                         stillness_criterion, mobility_criterion.usual, conservation_criterion(),
                         drift_criterion()},
            .problem = thick_slab,
            .judge = make_judge<FlatLayersJudge>,
            .options = {period_option()},
            .resolution = fewest_cells,
            .needs_viscosity = false,
            .models = phase_field_models(),
            .prepare = quieten};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition two_fluid_flat_interface_case() {
    return two_fluids::flat_layers_definition();
}

} // namespace phasecheck
