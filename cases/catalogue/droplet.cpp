#include "phasecheck/reference/droplet.hpp"
#include "catalogue/front_findings.hpp"
#include "catalogue/layout.hpp"
#include "measure/disc.hpp"
#include "measure/fronts.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

const Criterion jump_criterion = {
    "pressure_jump", 0.02, Role::headline,
    "Against the exact radial solution of the same radius. The surface tension of a second-order "
    "scheme is within about 0.5% at this case's 5 cells per ξ."};

const Criterion laplace_criterion = {"laplace_law", 0.02, Role::accuracy,
                                     "Against γ/R. The tolerance is the pressure jump's, plus the "
                                     "distance of the exact solution from "
                                     "that law at this radius."};

const Criterion radial_criterion = {"radial_profile", 0.02, Role::accuracy,
                                    "The largest departure at any node, as a fraction of the "
                                    "density jump: that of the flat profile, "
                                    "four times over at half its resolution."};

const Criterion vapour_criterion = {
    "vapour_density", 0.02, Role::accuracy,
    "Far from the drop, where curvature raises it. The tolerance is that of coexistence, four "
    "times over at half its resolution."};

const Criterion currents_criterion = {
    "spurious_currents", 0.01, Role::accuracy,
    "The largest speed, as a fraction of the vapour's speed of sound. There is none in the exact "
    "solution; at this size its dynamic pressure is still only 1e-4 of the vapour's."};

class DropletJudge final : public Judge {
public:
    explicit DropletJudge(Situation situation) : situation_(std::move(situation)) {}

    void observe(const Snapshot& snapshot) override {
        const Fluid& fluid = situation_.fluid;
        last_ = snapshot;
        disc_ = Disc::find(snapshot, fluid.saturation().mid_density());
        if (!disc_) {
            return;
        }
        const double inside = snapshot.density[disc_->centre_node()];
        Sample sample = {snapshot.time};
        sample.jump = fluid.eos().pressure(inside) -
                      fluid.eos().pressure(snapshot.density[disc_->farthest_node()]);
        sample.rounding = std::abs(fluid.eos().sound_speed_squared(inside)) *
                          snapshot.density_rounding.of(inside);
        sample.radius = std::sqrt(disc_->area(snapshot, [&](double density) {
            return liquid_share(density);
        }) / std::numbers::pi);
        for (std::size_t node = 0; node < snapshot.density.size(); ++node) {
            sample.fastest = std::max(sample.fastest, squared_speed(snapshot, node));
        }
        sample.fastest = std::sqrt(sample.fastest);
        samples_.push_back(sample);
    }

    bool settled() const override {
        if (samples_.size() < 16) {
            return false;
        }
        const Estimate jump = settled_value(column(samples_, window(), &Sample::jump));
        return jump.uncertainty < 1e-4 * jump.value;
    }

    void conclude(Findings& findings) const override {
        if (!disc_) {
            findings.doubt("a droplet needs a grid with exactly two dimensions");
            return;
        }
        try {
            // The area's radius is not quite the mid density's, so correct it on the exact drop.
            const double measured = samples_.back().radius;
            const double radius =
                2 * measured - area_radius(exact_droplet(situation_.fluid, measured));
            check(exact_droplet(situation_.fluid, radius), radius, *disc_, findings);
        } catch (const NoSolution& error) {
            findings.reject(fmt::format("there is no droplet to measure: {}", error.what()));
        }
    }

private:
    struct Sample {
        double time = 0;
        double jump = 0;
        double rounding = 0;
        double radius = 0;
        double fastest = 0;
    };

    /// A smooth step across the middle of the interface, so that the area is exact between nodes.
    double liquid_share(double density) const {
        const Saturation& saturation = situation_.fluid.saturation();
        const double t = std::clamp(0.5 + (density - saturation.mid_density()) /
                                              (0.7 * saturation.density_jump()),
                                    0.0, 1.0);
        return t * t * (3 - 2 * t);
    }

    double area_radius(const Droplet& droplet) const {
        double squared = 0;
        for (std::size_t i = 0; i < droplet.radii.size(); ++i) {
            squared += 2 * droplet.radii[i] * droplet.radii[1] * liquid_share(droplet.densities[i]);
        }
        return std::sqrt(squared);
    }

    double echo_time() const {
        return round_trip(situation_.fluid, samples_.back().radius, samples_.back().radius);
    }

    std::size_t window() const {
        const double end = samples_.back().time;
        return window_from(column(samples_, 0, &Sample::time),
                           end - std::max((end - samples_.front().time) / 4, echo_time()), 2);
    }

    void check(const Droplet& exact, double radius, const Disc& disc, Findings& findings) const {
        const Fluid& fluid = situation_.fluid;
        const std::size_t first = window();
        if (samples_.back().time - samples_[first].time < echo_time()) {
            findings.doubt("the snapshots span less than a round trip of sound");
        }
        const Estimate jump =
            resting_value(column(samples_, 0, &Sample::time), column(samples_, 0, &Sample::jump),
                          first, creep_time(fluid, radius, radius), 2 * samples_.back().rounding);
        findings.require_steady(findings.check(jump_criterion, jump, exact.pressure_jump));
        const double laplace = fluid.surface_tension() / radius;
        Criterion curved = laplace_criterion;
        curved.tolerance += std::abs(exact.pressure_jump / laplace - 1);
        findings.check(curved, jump, laplace);

        std::vector<std::pair<double, double>> points;
        double departure = 0;
        for (std::size_t node = 0; node < last_.density.size(); ++node) {
            const double distance = disc.distance(node);
            departure =
                std::max(departure, std::abs(last_.density[node] - exact.density(distance)));
            if (std::abs(distance - radius) < 6 * fluid.interface_width()) {
                points.emplace_back(distance, last_.density[node]);
            }
        }
        findings.check(radial_criterion,
                       {departure, last_.density_rounding.of(exact.centre_density)}, 0,
                       fluid.saturation().density_jump());
        const double far = last_.density[disc.farthest_node()];
        findings.check(vapour_criterion, {far, last_.density_rounding.of(far)},
                       exact.density(disc.distance(disc.farthest_node())));
        findings.check(checkerboard_criterion,
                       {find_checkerboard(last_, main_axis(last_)).size_in(fluid), 0}, 0, 1);
        if (!has_velocity(last_)) {
            findings.omit(currents_criterion, "there is no velocity");
        } else {
            findings.check(currents_criterion,
                           settled_value(column(samples_, first, &Sample::fastest)), 0,
                           fluid.sound_speed(fluid.saturation().vapour_density));
        }
        findings.value("radius", radius);

        std::ranges::sort(points);
        const std::vector<double> radii = column(points, 0, &std::pair<double, double>::first);
        findings.add(
            Plot{"profile",
                 "Density against the distance from the centre",
                 situation_.label("radius r"),
                 situation_.label("density ρ"),
                 {{"measured", radii, column(points, 0, &std::pair<double, double>::second),
                   SeriesStyle::points},
                  {"exact", radii, column(radii, 0, [&](double r) { return exact.density(r); })}}});
    }

    Situation situation_;
    std::vector<Sample> samples_;
    Snapshot last_;
    std::optional<Disc> disc_;
};

/// A disc with the flat interface's profile and no Laplace pressure yet.
Problem flat_profiled_disc(const Situation& situation, const Capabilities& /*capabilities*/) {
    constexpr std::size_t most_nodes = 3000;
    const Fluid& fluid = situation.fluid;
    const Profile flat = flat_profile(fluid);
    const double radius = situation.option("radius").value_or(8) * fluid.interface_width();
    const double margin = flat.vapour_tail(1e-3);
    Problem problem =
        flat_problem("droplet", situation, 2 * (radius + margin), BoundaryKind::periodic);
    Snapshot& fields = problem.initial;
    const std::size_t count = fields.grid.count(0);
    if (count > most_nodes) {
        throw InputError(
            fmt::format("droplet at resolution {} is too large to finish: it needs {} nodes "
                        "a side, and the limit is {}; lower --resolution",
                        situation.resolution, count, most_nodes));
    }
    const std::vector<double>& x = fields.grid.axes[1] = fields.grid.axes[0];
    const double centre = domain_length(problem) / 2;
    const ProfileTable profile(flat);
    fields.density.resize(count * count);
    for (std::size_t node = 0; node < fields.density.size(); ++node) {
        fields.density[node] = profile.density(
            radius - std::hypot(x[node % count] - centre, x[node / count] - centre));
    }
    fields.velocity[0].resize(count * count);
    fields.velocity[1].resize(count * count);
    problem.geometry["radius"] = radius;
    problem.output_times = even_times(std::max(8 * settling_time(fluid, 0.7 * radius, 0.7 * radius),
                                               6 * round_trip(fluid, radius, radius)),
                                      50);
    return problem;
}

} // namespace

CaseDefinition droplet_case() {
    return {
        .name = "droplet",
        .description = "A drop at rest in 2D: the pressure jump, Laplace's law, spurious currents.",
        .criteria = {jump_criterion, laplace_criterion, radial_criterion, vapour_criterion,
                     checkerboard_criterion, currents_criterion},
        .problem = flat_profiled_disc,
        .judge = make_judge<DropletJudge>,
        .options = {{"radius", "at the start, in interface widths (8)", 5, 200}},
        .resolution = 5,
        .answer_depends_on_start = true,
        .needs_viscosity = false,
    };
}

} // namespace phasecheck
