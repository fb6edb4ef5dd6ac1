// A pseudopotential drop at rest: does it obey Laplace's law with the model's surface tension?
//
// Problem. One round drop lies across the edges of a periodic box in two dimensions, and comes to
// rest where it is.
//
// Exact answer. The pressure inside exceeds that outside by γ/R as R grows, where γ is that of the
// lattice's flat interface and R follows from the drop's excess mass. No exact solution is known at
// a finite radius, where the jump falls short by about a cell over R. So one drop is judged
// loosely, and several radii are extrapolated in 1/R. The model has spurious currents, which are
// shown.
//
// Source. Laplace's law; docs/physics.md has γ.

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "measure/disc.hpp"
#include "measure/row_pass.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/pseudopotential_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

const Criterion single_drop_criterion = {
    checks::laplace_law, 0.02, Role::headline,
    "Δp·R/γ. The tolerance is that of the limit, plus the model's own shortfall at this radius: up "
    "to 1.3 cells or one interface width, over R."};

const Criterion limit_criterion = {
    "extrapolated_laplace_law", 0.02, Role::accuracy,
    "Δp·R/γ, extrapolated in 1/R. Correct codes are within 1.5%, the rest being of order 1/R²."};

const Criterion drift_criterion = {"drop_drift", 0.01, Role::property,
                                   "How far the centre moves, over R. The tolerance grows by 0.7 "
                                   "cells over R, for the lattice may "
                                   "draw a drop by half a cell along each axis."};

constexpr Figure<> drop_radius{"radius"};

/// True if the nodes lie on one side of the middle density within R, and on the other beyond.
bool is_one_drop(const Snapshot& snapshot, const Disc& disc, double radius) {
    const double slack = 1 + 0.05 * radius;
    const double core = std::copysign(std::pow(radius - slack, 2), radius - slack);
    const double halo = std::pow(radius + slack, 2);
    const double middle = (disc.inside() + disc.outside()) / 2;
    const bool bubble = disc.inside() <= disc.outside();
    const SweptSnapshot swept(snapshot);
    const NodeDistances& distances = disc.distances();
    const std::array offsets =
        swept.turned(std::array{distances.offsets(0), distances.offsets(1), distances.offsets(2)});
    const auto count_strays = [&](std::size_t& strays, const PassedRow& row) {
        const double across = std::pow(offsets[1][row.j], 2) + std::pow(offsets[2][row.k], 2);
        const double* density = row.values[0];
        std::size_t own = 0;
        for (const double along : offsets[0]) {
            const double square = along * along + across;
            own += ((*density++ > middle) != bubble ? square >= halo : square <= core) ? 1 : 0;
        }
        strays += own;
    };
    return radius > 0 &&
           std::ranges::max(gather_rows(swept, {density_field}, std::size_t{0}, count_strays)) == 0;
}

class LatticeDropJudge final : public Judge {
public:
    explicit LatticeDropJudge(Situation situation) : situation_(std::move(situation)) {}

    void observe(const Snapshot& snapshot) override {
        const Fluid& fluid = situation_.fluid();
        const std::optional<Disc> disc =
            Disc::find(snapshot, fluid.saturation(), !situation_.is_ours());
        round_ = disc && disc->shape().dimensions == 2;
        if (!disc || !round_) {
            return;
        }
        const double inside = disc->inside();
        const double outside = disc->outside();
        const NodeWidths& widths = disc->widths();
        const double excess =
            integrals(snapshot, density_field, {widths}).front() - outside * volume_of(widths);
        const double area = excess / (inside - outside);
        radius_ = std::sqrt(area / std::numbers::pi);
        const double per_jump = radius_ / fluid.surface_tension();
        times_.push_back(snapshot.time);
        ratios_.push_back(per_jump *
                          (fluid.eos().pressure(inside) - fluid.eos().pressure(outside)));
        rounding_ = per_jump * snapshot.density_rounding.of(std::max(inside, outside)) / 3;
        round_ = std::abs(inside - outside) > 0.7 * fluid.saturation().density_jump() &&
                 is_one_drop(snapshot, *disc, radius_);
        fastest_ = has_velocity(snapshot) ? largest_speed(snapshot) : not_measured;
        bubble_ = disc->shape().bubble;
        start_ = times_.size() == 1 ? disc->centre() : start_;
        const auto moved = [&](std::size_t axis) {
            return std::remainder(disc->centre().at(axis) - start_.at(axis),
                                  disc->periods().at(axis));
        };
        drift_ = situation_.is_ours() ? std::hypot(moved(0), moved(1)) : 0;
    }

    bool needs_values() const override { return false; }

    void conclude(Findings& findings) const override {
        if (!round_ || times_.size() < 2) {
            const char* const none =
                "the last snapshot does not hold one round drop or bubble in 2D";
            situation_.is_ours() ? findings.reject(none) : findings.doubt(none);
            return;
        }
        const Fluid& fluid = situation_.fluid();
        const double echo = round_trip(fluid, radius_, radius_);
        const std::size_t first = window_from(
            times_, times_.back() - std::max((times_.back() - times_.front()) / 4, echo), 2);
        if (times_.back() - times_[first] < echo) {
            findings.doubt("the snapshots span less than a round trip of sound");
        }
        Criterion criterion = single_drop_criterion;
        criterion.tolerance += std::max(1.3, fluid.interface_width()) / radius_;
        findings.require_steady(
            findings.check(criterion, resting_value(times_, ratios_, first, 0, 2 * rounding_), 1));
        if (situation_.is_ours()) {
            Criterion pinned = drift_criterion;
            pinned.tolerance += 0.7 / radius_;
            findings.check(pinned, {drift_, 0}, 0, radius_);
            findings.cover(Feature::periodic_x);
            findings.cover(Feature::periodic_y);
        } else {
            findings.omit(drift_criterion, "the drop may have been given a push");
        }
        findings.record(drop_radius, radius_);
        findings.value("surface_tension", fluid.surface_tension());
        findings.value("spurious_currents", fastest_);
        findings.add(
            Plot{"jump",
                 "Pressure jump against Laplace's",
                 "step",
                 "Δp·R/γ",
                 {{"measured", times_, ratios_, SeriesStyle::line_and_points},
                  {"Laplace", {times_.front(), times_.back()}, {1, 1}, SeriesStyle::dashed}}});
        findings.cover(bubble_ ? Feature::bubble : Feature::drop);
    }

private:
    Situation situation_;
    std::vector<double> times_;
    std::vector<double> ratios_;
    Point start_ = {};
    double drift_ = 0;
    double radius_ = 0;
    double rounding_ = 0;
    double fastest_ = 0;
    bool round_ = false;
    bool bubble_ = false;
};

Problem lattice_disc(const Situation& situation, const Capabilities& /*capabilities*/) {
    const Fluid& fluid = situation.fluid();
    const Profile flat = situation.one_component().flat_profile();
    const double radius = situation.option("radius").value_or(10) * fluid.interface_width();
    const double side = 2 * (radius + flat.vapour_tail(1e-3));
    Problem problem = periodic_problem("droplet", situation, {side, side});
    const double period = domain_length(problem);
    const ProfileTable profile(flat);
    problem.initial.density = field_of(problem, [&](const Point& at) {
        // The edges cut it off its centre, so that an edge which acts as a mirror pulls it in.
        return profile.density(
            radius - std::hypot(std::remainder(at[0] - std::round(0.5 * radius), period),
                                std::remainder(at[1] + 0.5 - std::round(0.4 * radius), period)));
    });
    problem.geometry["radius"] = radius;
    const double end = std::max(8 * settling_time(fluid, 0.7 * radius, 0.7 * radius),
                                6 * round_trip(fluid, radius, radius));
    problem.output_times = even_times(20 * std::ceil(end / 20), 20);
    return problem;
}

std::vector<Request> three_radii(const Settings& settings) {
    std::vector<Request> requests;
    for (const double radius : {8, 10, 13}) {
        requests.push_back({"droplet", settings});
        requests.back().settings.options["radius"] = radius;
    }
    return requests;
}

void conclude_laplace(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
                      Findings& findings) {
    const auto ratio = [](const CaseResult* run) { return *run->find_check(checks::laplace_law); };
    const std::vector<double> curvatures =
        column(runs, 0, [](const CaseResult* run) { return 1 / drop_radius.of(*run); });
    const std::vector<double> ratios =
        column(runs, 0, [&](const CaseResult* run) { return ratio(run).measured; });
    const auto span = std::ranges::minmax(curvatures);
    if (span.max < 1.2 * span.min) {
        findings.doubt("the radii must differ by a fifth or more");
        return;
    }
    const LineFit line = fit_line(curvatures, ratios);
    const double limit = steady_mean(ratios).value - line.slope * steady_mean(curvatures).value;
    // Errors of ±e at the two ends of the range move the line's value at zero by this much.
    const double error = std::ranges::max(
        column(runs, 0, [&](const CaseResult* run) { return ratio(run).uncertainty; }));
    findings.check(limit_criterion, {limit, error * (span.max + span.min) / (span.max - span.min)},
                   1);
    findings.add(Plot{.name = "laplace",
                      .title = "Laplace's law over several radii",
                      .x_label = "1/R",
                      .y_label = "Δp·R/γ",
                      .series = {{"measured", curvatures, ratios, SeriesStyle::points},
                                 {"fitted", {0, span.max}, {limit, limit + line.slope * span.max}},
                                 {"Laplace", {0, span.max}, {1, 1}, SeriesStyle::dashed}},
                      .featured = true});
}

} // namespace

CaseDefinition lattice_droplet_case() {
    return {.name = "droplet",
            .description =
                "A drop at rest in 2D: Laplace's law with the lattice's surface tension.",
            .criteria = {single_drop_criterion, drift_criterion},
            .problem = lattice_disc,
            .judge = make_judge<LatticeDropJudge>,
            .options = {{"radius", "at the start, in interface widths (10)", 5, 200}},
            .resolution = 2,
            .answer_depends_on_start = true,
            .needs_viscosity = false,
            .models = {PseudopotentialModel::declared().name},
            .is_exact = true,
            .study_of_starts = "laplace-law",
            .shape = Shape::round};
}

StudyDefinition laplace_law_study() {
    return {
        "laplace-law",     "drops of three radii: Laplace's law, with one surface tension for all.",
        {limit_criterion}, three_radii,
        conclude_laplace,  PseudopotentialModel::declared().name};
}

} // namespace phasecheck
