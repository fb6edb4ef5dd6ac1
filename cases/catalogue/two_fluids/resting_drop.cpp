// A drop of one fluid at rest in the other: does it obey Laplace's law?
//
// Problem. A round drop, or a sphere, lies across the edges of a periodic box. It starts with no
// pressure and with too thick an interface, and comes to rest where it is.
//
// Exact answer. Δp = (d − 1)γ/R with a correction in W²/R², and the profile is the flat one. Under
// Cahn–Hilliard both fluids' c is shifted by Δp/f″. Under the force −φ∇μ the written pressure lacks
// φμ − f, which is added from the written φ. A Cahn–Hilliard drop then gives the same figure for
// any γ.
//
// Source. `PhaseFieldModel::drop`, and docs/physics.md.

#include "catalogue/two_fluids/bulks.hpp"
#include "catalogue/two_fluids/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {
namespace {

/// The jump is a sum of squared slopes, and a difference always finds too small a slope.
GridCriterion laplace_criterion(bool low = false) {
    return {
        {checks::laplace_law, low ? 0.08 : 0.025, Role::headline,
         "Δp·R/γ, or half that in 3D, against the diffuse drop's. At W = 4 cells it may be 8% low, "
         "for squared central differences lose 6.7% of a tanh's κ∫c′²; but only 2.5% high."},
        0.01};
}

const GridCriterion round_profile_criterion = {
    {profile_check, 0.035, Role::accuracy,
     "The largest gap from the exact profile, over the jump. At W = 4 cells, the thickness's "
     "tolerance makes 1.3%, and a contour that is a twelfth of a cell out of round 2%."},
    0.005};

const Criterion slope_criterion = {
    checks::surface_tension, 0.025, Role::accuracy,
    "The slope of Δp against the curvature, over γ. It has the tolerance of one drop."};

const Criterion independence_criterion = {
    "radius_independence", 0.02, Role::accuracy,
    "The range of the drops' errors. The grid's error belongs to the interface, and changes with "
    "the radius only as W²/R², by under 1%."};

class RestingDropJudge final : public TwoFluidJudge {
public:
    using TwoFluidJudge::TwoFluidJudge;

private:
    struct Sample {
        ProfileFit profile;
        Ball ball;
        double speed = 0;
        double ratio = not_measured; ///< Δp over that of a sharp drop
        double rounding = 0;         ///< of the ratio
        double other_force = not_measured;
        double other_pressure = not_measured;
    };

    std::string measure(const Snapshot& snapshot, const Fractions& fractions) override {
        drop_ = find_drop(fractions, model());
        if (!drop_.mismatch.empty()) {
            return drop_.mismatch;
        }
        Sample sample = {drop_.profile, drop_.ball, largest_speed(snapshot)};
        room_ = room_around(drop_);
        const std::optional<std::size_t> pressure = pressure_field(snapshot);
        has_pressure_ = pressure.has_value();
        if (pressure) {
            measure_jump(fractions, *pressure, sample);
        }
        samples_.push_back(sample);
        return "";
    }

    double sharp_jump() const {
        return static_cast<double>(drop_.contour.axes.size() - 1) * fluids().surface_tension /
               drop_.ball.radius;
    }

    void measure_jump(const Fractions& fractions, std::size_t field, Sample& sample) const {
        const Bulks bulks(fractions, drop_, field);
        const auto written = [&](bool normalised) {
            return bulks.pressure_jump(model(), normalised) / sharp_jump();
        };
        const bool hides = model().capillary_force() == CapillaryForce::phi_grad_mu;
        const double hidden = hides || model().equation() == PhaseEquation::cahn_hilliard
                                  ? bulks.hidden_jump(model()) / sharp_jump()
                                  : not_measured;
        const bool normalised = model().pressure_is_normalised();
        const double jump = written(normalised);
        sample.ratio = jump + (hides ? hidden : 0);
        sample.other_force = jump + (hides ? 0 : hidden);
        if (knows_sound_speed(fractions.grid, model())) {
            sample.other_pressure = written(!normalised) + (hides ? hidden : 0);
        }
        const double unit = normalised ? std::ranges::max(fluids().densities) *
                                             std::pow(model().lattice_sound_speed().value_or(1), 2)
                                       : 1;
        sample.rounding =
            2 *
            (unit * rounding_of(fractions.snapshot, field).of(bulks.pressure_inside()) +
             (hides ? fluids().stiffness(0) * fractions.rounding : 0)) /
            sharp_jump();
    }

    void judge(Findings& findings) const override {
        const double grid = cells(drop_.contour.axes);
        const double radius = drop_.ball.radius;
        const ProfileFit& last = drop_.profile;
        const double settling = std::max(model().relaxation_time(), model().diffusion_time(radius));
        const auto of_profile = [&](double ProfileFit::*member) {
            return history(samples_, [&](const Sample& each) { return each.profile.*member; });
        };
        const Check thickness_found =
            findings.check(curved(thickness_criterion().at(grid), drop_.exact),
                           at_rest(of_profile(&ProfileFit::thickness), model().relaxation_time(),
                                   6 * last.rounding * last.thickness),
                           fluids().thickness);
        findings.require_steady(thickness_found);
        if (has_pressure_) {
            const Check jump = check_jump(grid, settling, findings);
            // An interface that has settled on another thickness fails, whatever the pressure does.
            if (std::abs(thickness_found.relative_error) <
                thickness_found.tolerance + 4 * thickness_found.uncertainty) {
                findings.require_steady(jump);
            }
        } else {
            findings.omit(laplace_criterion().usual, "no pressure was written");
            findings.withhold("Laplace's law needs the pressure: name it in [output]");
        }

        findings.check(curved(round_profile_criterion.at(grid), drop_.exact),
                       at_most(of_profile(&ProfileFit::departure), 2 * last.rounding), 0, 1);
        findings.record(tanh_misfit, last.misfit);
        require_span(model().relaxation_time(), findings);
        const double thickness = std::min(last.thickness, fluids().thickness);
        if (radius < 1.9 * thickness || room_ < 1.9 * thickness) {
            findings.doubt("the drop's radius, and the room around it, must be two thicknesses or "
                           "more, for each fluid to have a bulk");
        }
        check_motion(grid, findings);
        check_conservation(findings);
        findings.record(radius_figure, radius);
        findings.add(contour_plot(drop_.contour, drop_.ball, drop_.contour.axes.back()));
        findings.add(profile_plot(drop_.points, fluids().thickness, drop_.shift));
        findings.cover(Feature::interface_thickness);
        findings.cover(drop_.contour.axes.size() == 3 ? Feature::sphere : Feature::drop);
    }

    Check check_jump(double grid, double settling, Findings& findings) const {
        const Sample& last = samples_.back();
        const std::vector<double> ratios = history(samples_, &Sample::ratio);
        const double exact = drop_.exact.pressure_jump / sharp_jump();
        Check& check = findings.check(laplace_criterion(ratios.back() < exact).at(grid),
                                      at_rest(ratios, settling, last.rounding), exact);
        const bool cahn_hilliard = model().equation() == PhaseEquation::cahn_hilliard;
        if (cahn_hilliard && model().capillary_force() == CapillaryForce::phi_grad_mu) {
            check.note = "Under the force −φ∇μ, the jump comes from φ, and is the same for any γ.";
            findings.value("surface_tension", "not checked: `spinodal` shows it under this force");
        } else {
            findings.cover(Feature::capillary_force);
        }
        if (cahn_hilliard && std::abs(last.other_force / exact - 1) < 0.05 &&
            std::abs(check.relative_error) > 0.15) {
            findings.hint(fmt::format("with the other capillary_force, laplace_law would be {:.3g}",
                                      last.other_force));
        }
        if (cahn_hilliard) {
            findings.record(with_other_force, last.other_force);
        }
        findings.record(with_other_pressure, last.other_pressure);
        findings.record(diffuse_curvature, drop_.exact.pressure_jump / fluids().surface_tension);
        findings.add(Plot{
            "jump",
            "Pressure jump against Laplace's",
            "time",
            "Δp over that of a sharp drop",
            {{"measured", times(), ratios, SeriesStyle::line_and_points},
             {"exact", {times().front(), times().back()}, {exact, exact}, SeriesStyle::dashed}}});
        return check;
    }

    void check_motion(double grid, Findings& findings) const {
        const std::vector<double> speeds = history(samples_, &Sample::speed);
        if (std::isnan(speeds.back())) {
            findings.omit(currents_criterion().usual, "no velocity was written");
        } else {
            // Written with six digits, a speed is this uncertain.
            findings.check(currents_criterion().at(grid), at_most(speeds, 1e-5 * speeds.back()), 0,
                           capillary_speed(fluids()));
        }
        if (situation().is_ours()) {
            double square = 0;
            for (const std::size_t axis : drop_.contour.axes) {
                const double moved = drop_.ball.centre[axis] - samples_.front().ball.centre[axis];
                const double period = drop_.contour.periods[axis];
                square += std::pow(period > 0 ? std::remainder(moved, period) : moved, 2);
                findings.cover(std::array{Feature::periodic_x, Feature::periodic_y,
                                          Feature::periodic_z}[axis]);
            }
            findings.check(drift_criterion(), {std::sqrt(square), 0}, 0, fluids().thickness);
        }
    }

    RoundDrop drop_;
    double room_ = 0;
    bool has_pressure_ = false;
    std::vector<Sample> samples_;
};

Problem thick_drop(const Situation& situation, const Capabilities& capabilities) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    const double thickness = model.fluids().thickness;
    const auto dimensions = static_cast<int>(situation.option("dimensions").value_or(2));
    const double size = situation.option("radius").value_or(3);
    const double radius = size * thickness;
    Problem problem = resting_box("droplet", situation, capabilities,
                                  std::vector<double>(dimensions, 2 * size + 4));
    // A Cahn–Hilliard drop would spend most of its run giving up the volume for its shift.
    set_drop(problem, radius, 1.15 * thickness, 0.8 * model.drop(radius, dimensions).shift,
             situation.option("bubble").value_or(0) == 0);
    problem.geometry["initial_thickness"] = 1.15 * thickness;
    problem.output_times =
        whole_steps(std::max({20 * model.relaxation_time(), 3 * model.diffusion_time(radius),
                              6 * viscous_time(model.fluids(), box_side(problem, 0))}),
                    20);
    return problem;
}

CaseDefinition resting_drop_definition() {
    return {.name = "droplet",
            .description = "A drop at rest, in 2D or 3D: Laplace's law and spurious currents.",
            .criteria = {laplace_criterion().usual, thickness_criterion().usual,
                         round_profile_criterion.usual, currents_criterion().usual,
                         conservation_criterion(), drift_criterion()},
            .problem = thick_drop,
            .judge = make_judge<RestingDropJudge>,
            .options = {{"radius", "at the start, in thicknesses (3)", 2.5, 200},
                        {"dimensions", "2 or 3 (2)", 2, 3, true},
                        {"bubble", "1 for a drop of the first fluid (0)", 0, 1, true}},
            .resolution = fewest_cells,
            .answer_depends_on_start = true,
            .needs_viscosity = false,
            .models = phase_field_models(),
            .study_of_starts = "laplace-law"};
}

std::vector<Request> three_drops(const Settings& settings) {
    std::vector<Request> requests;
    for (const double radius : {2.5, 3.25, 4.0}) {
        requests.push_back({"droplet", settings});
        requests.back().settings.options["radius"] = radius;
    }
    return requests;
}

void conclude_drops(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
                    Findings& findings) {
    const auto jump = [](const CaseResult* run) { return *run->find_check(checks::laplace_law); };
    const std::vector<double> curvatures =
        column(runs, 0, [](const CaseResult* run) { return diffuse_curvature.of(*run); });
    const std::vector<double> errors =
        column(runs, 0, [&](const CaseResult* run) { return jump(run).relative_error; });
    const double uncertainty = std::ranges::max(
        column(runs, 0, [&](const CaseResult* run) { return jump(run).uncertainty; }));
    std::vector<double> jumps;
    double overlap = 0;
    double square = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        jumps.push_back(curvatures[i] * (1 + errors[i]));
        overlap += jumps[i] * curvatures[i];
        square += curvatures[i] * curvatures[i];
    }
    Criterion slope = slope_criterion;
    slope.tolerance = jump(runs.back()).tolerance;
    slope.role = Role::property; // one drop's tolerance has been loosened already
    findings.check(slope, {overlap / square, uncertainty}, 1);
    const auto range = std::ranges::minmax(errors);
    findings.check(independence_criterion, {range.max - range.min, 2 * uncertainty}, 0, 1);
    const double most = std::ranges::max(curvatures);
    findings.add(Plot{.name = "laplace",
                      .title = "Laplace's law over several radii",
                      .x_label = "curvature of the diffuse drop",
                      .y_label = "Δp/γ",
                      .series = {{"measured", curvatures, jumps, SeriesStyle::points},
                                 {"fitted", {0, most}, {0, most * overlap / square}},
                                 {"Laplace", {0, most}, {0, most}, SeriesStyle::dashed}},
                      .featured = true});
}

StudyDefinition drops_study(PhaseEquation equation) {
    return {"laplace-law",
            "drops of three radii: Laplace's law, with one surface tension for all.",
            {slope_criterion, independence_criterion},
            three_drops,
            conclude_drops,
            PhaseFieldModel::declared(equation).name};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition two_fluid_droplet_case() {
    return two_fluids::resting_drop_definition();
}

StudyDefinition allen_cahn_laplace_study() {
    return two_fluids::drops_study(PhaseEquation::allen_cahn);
}

StudyDefinition cahn_hilliard_laplace_study() {
    return two_fluids::drops_study(PhaseEquation::cahn_hilliard);
}

} // namespace phasecheck
