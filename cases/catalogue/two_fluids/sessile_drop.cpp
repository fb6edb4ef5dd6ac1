// A drop on a wall: does it meet the wall at the declared angle?
//
// Problem. Half a round drop of the second fluid lies on a wetting wall at low x, and spreads or
// draws in. The far wall prefers neither fluid.
//
// Exact answer. With no gravity the drop is a cap of a circle or a sphere, whose centre lies
// R cos θ inside the wall. The circle is fitted to the contour c = ½ away from the wall, where a
// wetting rule may bend it.
//
// Source. Young's law.

#include "catalogue/one_component/layout.hpp"
#include "catalogue/two_fluids/layout.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck::two_fluids {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// Stated for a right angle.
const GridCriterion angle_criterion = {
    {angle_check, 3.0 / 90, Role::headline,
     "The tolerance is 3° at W = 4 cells, where correct codes are within 2°, and half a cell in "
     "the "
     "wall's place makes as much. 1.5° of it stays, for Young's law needs W/R → 0."},
    1.5 / 90};

const Criterion roundness_criterion = {
    "roundness", 0.02, Role::accuracy,
    "The farthest that the contour is from its circle, over R. A stencil's anisotropy makes under "
    "0.5%; a drop that is 2% out has no one angle to within a degree."};

class SessileDropJudge final : public TwoFluidJudge {
public:
    explicit SessileDropJudge(const Situation& situation)
        : TwoFluidJudge(situation), declared_(situation.option("contact_angle").value_or(0)) {
        if (declared_ == 0) {
            throw InputError("give contact_angle in [conditions], in degrees through the drop");
        }
    }

private:
    struct Sample {
        double angle = 0;
        double rounding = 0;
        ProfileFit profile = {};
    };

    double wall_at(const Grid& grid, const Face& face) const {
        const std::vector<double>& x = grid.axes.at(face.axis);
        const double gap = situation().option("wall_gap").value_or(0.5);
        return face.high ? x.back() + gap * (x.back() - x[x.size() - 2])
                         : x[0] - gap * (x[1] - x[0]);
    }

    /// The face that the drop's centre is farthest from. Any other is a plane of symmetry.
    Face wall_of(const Grid& grid, const Ball& rough) const {
        return std::ranges::max(contour_.touched, {}, [&](const Face& face) {
            return std::abs(rough.centre.at(face.axis) - wall_at(grid, face));
        });
    }

    std::string measure(const Snapshot& /*snapshot*/, const Fractions& fractions) override {
        const char* const none =
            "the fields do not hold one round drop on a wall. For a free drop, "
            "use case = \"droplet\"; for solid rows, set ghost_layers";
        contour_ = find_contour(fractions).value_or(Contour());
        const std::optional<Ball> rough =
            contour_.touched.empty() ? std::nullopt : fit_ball(contour_.points, contour_.axes);
        if (!rough) {
            return none;
        }
        face_ = wall_of(fractions.grid, *rough);
        wall_ = wall_at(fractions.grid, face_);
        const auto height = [&](const Place& at) {
            return (face_.high ? -1 : 1) * (at.at(face_.axis) - wall_);
        };
        const double thickness = thickness_of(situation());
        height_ = height(std::ranges::max(contour_.points, {}, height));
        const double clearance = std::min(thickness, height_ / 2);
        std::vector<Place> away = contour_.points;
        std::erase_if(away, [&](const Place& at) { return height(at) < clearance; });
        const std::optional<Ball> ball = fit_ball(away, contour_.axes);
        if (!ball || ball->misfit > 0.15 * ball->radius) {
            return none;
        }
        ball_ = *ball;
        Sample sample = {
            std::acos(std::clamp(-height(ball_.centre) / ball_.radius, -1.0, 1.0)) / degree,
            // An error of c moves the contour by W times as much, at its top and sides.
            4 * fractions.rounding * thickness / height_ / degree};
        if (phase_field_of(situation()) != nullptr) {
            const std::vector<double>& x = fractions.grid.axes.at(face_.axis);
            const auto near = static_cast<std::size_t>(std::ranges::count_if(x, [&](double each) {
                return height({each, each, each}) < clearance;
            }));
            NodeDistances distances(fractions.grid, ball_.centre, contour_.periods, contour_.axes);
            distances.confine(face_.axis, face_.high ? 0 : near,
                              x.size() - (face_.high ? near : 0));
            exact_ = model().drop(ball_.radius, static_cast<int>(contour_.axes.size()));
            shift_ = contour_.second_inside ? exact_.shift : -exact_.shift;
            RoundProfile profile = fit_round_profile(fractions, distances, ball_.radius,
                                                     contour_.second_inside, thickness, shift_);
            points_ = std::move(profile.points);
            sample.profile = profile.fit;
        }
        samples_.push_back(sample);
        return "";
    }

    void judge(Findings& findings) const override {
        const double grid = cells(contour_.axes);
        const bool two_fluids = phase_field_of(situation()) != nullptr;
        const double settling = two_fluids ? ball_.radius / capillary_speed(fluids()) : 0;
        const std::vector<double> angles = history(samples_, &Sample::angle);
        Criterion criterion = angle_criterion.at(grid);
        criterion.tolerance *= 90 / declared_;
        // A wetting rule sets cos θ, whose error counts for more in a narrow wedge.
        if (const double wedge = std::sin(60 * degree) / std::sin(declared_ * degree);
            wedge > 1.001) {
            criterion.tolerance *= std::min(wedge, std::numbers::sqrt3);
            criterion.reason += " Beyond 60° and 120° it grows as 1/sin θ, up to 30° and 150°.";
        }
        findings.require_steady(findings.check(
            criterion, at_rest(angles, settling, 2 * samples_.back().rounding), declared_));
        findings.check(roundness_criterion, {ball_.misfit, 0}, 0, ball_.radius);
        require_span(settling, findings);
        const ProfileFit& last = samples_.back().profile;
        double thickness = thickness_of(situation());
        if (two_fluids) {
            const auto fitted = [](const Sample& each) { return each.profile.thickness; };
            findings.check(curved(thickness_criterion().at(grid), exact_),
                           at_rest(history(samples_, fitted), model().relaxation_time(),
                                   6 * last.rounding * last.thickness),
                           thickness);
            findings.record(tanh_misfit, last.misfit);
            findings.add(profile_plot(points_, thickness, shift_));
            thickness = std::min(thickness, last.thickness);
        }
        if (height_ < 1.5 * thickness) {
            complain("the drop is under one and a half thicknesses high, which is too low for its "
                     "angle to be Young's",
                     findings);
        }
        check_conservation(findings, true);
        findings.record(radius_figure, ball_.radius);
        findings.value("wall", fmt::format("{} = {:.6g}", "xyz"[face_.axis], wall_));
        findings.value(
            "drop", two_fluids ? (contour_.second_inside ? "the second fluid" : "the first fluid")
                               : (contour_.second_inside ? "liquid" : "vapour"));
        add_plots(angles, findings);
        findings.cover(Feature::wetting_wall);
    }

    void add_plots(const std::vector<double>& angles, Findings& findings) const {
        Plot plot = contour_plot(contour_, ball_, face_.axis);
        Series& circle = plot.series.back();
        const auto span = std::ranges::minmax(plot.series.front().x);
        const double margin = ball_.radius / 4;
        for (double& y : circle.y) {
            y = (face_.high ? y - wall_ : wall_ - y) > margin ? not_measured : y;
        }
        plot.series.push_back(
            {"wall", {span.min - margin, span.max + margin}, {wall_, wall_}, SeriesStyle::dashed});
        findings.add(plot);
        findings.add(Plot{"angle",
                          "Contact angle against time",
                          "time",
                          "degrees through the drop",
                          {{"measured", times(), angles, SeriesStyle::line_and_points},
                           {"declared",
                            {times().front(), times().back()},
                            {declared_, declared_},
                            SeriesStyle::dashed}}});
    }

    double declared_;
    Contour contour_;
    Face face_;
    Ball ball_;
    double wall_ = 0;
    double height_ = 0;
    DiffuseDrop exact_;
    double shift_ = 0;
    std::vector<ProfilePoint> points_;
    std::vector<Sample> samples_;
};

void choose_angle(Situation& situation, const Capabilities& /*capabilities*/) {
    situation.options.emplace("contact_angle", 60);
    // In a narrower wedge, Allen–Cahn's tail creeps along the wall and joins the drop's image.
    require_between("contact_angle, under `run`,", situation.options.at("contact_angle"), 45, 135);
    refuse_wall_gap(situation);
}

Problem cap_on_wall(const Situation& situation, const Capabilities& capabilities) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    const double thickness = model.fluids().thickness;
    const double degrees = situation.option("contact_angle").value_or(60);
    // It starts 15° off, towards the right angle or beyond, so a wall that does nothing fails.
    const std::array angles = {(degrees + (degrees <= 90 ? 15 : -15)) * degree, degrees * degree};
    const auto unit_area = [](double angle) { return angle - std::sin(angle) * std::cos(angle); };
    // In thicknesses: at rest the cap is 2.5 high, and its radius is 3 or more.
    const double final_radius = std::max(2.5 / (1 - std::cos(angles[1])), 3.0);
    const double radius = final_radius * std::sqrt(unit_area(angles[1]) / unit_area(angles[0]));
    double height = 0;
    double half_width = 0;
    for (const auto& [size, angle] : {std::pair(radius, angles[0]), {final_radius, angles[1]}}) {
        height = std::max(height, size * (1 - std::cos(angle)));
        half_width = std::max(half_width, size * std::sin(std::min(angle, 90 * degree)));
    }
    Problem problem =
        resting_box("contact-angle", situation, capabilities, {height + 2.5, 2 * half_width + 5});
    problem.boundaries = {Boundary{BoundaryKind::wall, 0, WallKind::wetting, degrees},
                          Boundary{BoundaryKind::wall, 0, WallKind::no_slip}};
    const Place centre = {-0.5 - radius * thickness * std::cos(angles[0]),
                          (box_side(problem, 1) - 1) / 2};
    const double shift = model.drop(final_radius * thickness, 2).shift;
    set_fractions(problem, [&](const Place& at) {
        return shift + model.fluids().flat_profile(
                           radius * thickness - std::hypot(at[0] - centre[0], at[1] - centre[1]));
    });
    problem.geometry.insert(
        {{"radius", radius * thickness}, {"centre_x", centre[0]}, {"centre_y", centre[1]}});
    // The wedge at the contact line resists as 1/θ³ (Tanner's law).
    const double spreading = half_width * thickness / capillary_speed(model.fluids()) *
                             std::max(1.0, std::pow(60 / degrees, 3));
    problem.output_times =
        whole_steps(std::max({80 * spreading, 20 * model.relaxation_time(),
                              4 * viscous_time(model.fluids(), box_side(problem, 1))}),
                    20);
    return problem;
}

CaseDefinition sessile_drop_definition() {
    return {.name = "contact-angle",
            .description = "A drop at rest on a wall: Young's angle.",
            .criteria = {angle_criterion.usual, roundness_criterion, thickness_criterion().usual,
                         conservation_criterion(true)},
            .problem = cap_on_wall,
            .judge = make_judge<SessileDropJudge>,
            .options = {{"contact_angle", "in degrees through the drop (60)", 1, 179},
                        wall_gap_option()},
            .resolution = fewest_cells,
            .needs_viscosity = false,
            .models = phase_field_models(),
            .is_exact = true, // Young's angle needs a larger drop too
            .prepare = choose_angle};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition contact_angle_case() {
    return two_fluids::sessile_drop_definition();
}

CaseDefinition one_component_contact_angle_case() {
    CaseDefinition definition = contact_angle_case();
    definition.problem = nullptr;
    definition.models = one_component_models();
    return definition;
}

} // namespace phasecheck
