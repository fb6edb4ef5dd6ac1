// The density and the velocity of an evaporating slab, at two times.
//
// Problem. A slab of liquid fills the middle half of a domain of length L* = 83. Both ends are open
// and hold the vapour below saturation, so two fronts move inwards.
//
// Exact answer. Each is the steady front of evaporation.cpp. The liquid stays at rest, and the
// velocity follows from the density alone: u = u_int − m/ρ, away from the slab.
//
// Source. The profiles of Czelusniak, Bingert, Simonis, Wagner and Krause, "Analytical solution for
// dynamic evaporation of liquid in isothermal condition".

#include "catalogue/one_component/moving_front.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace phasecheck {
namespace {

const Criterion velocity_criterion = {
    "velocity_profile", 0.02, Role::accuracy,
    "The largest departure from u = u_int − m/ρ in the last snapshot, as a fraction of the "
    "vapour's speed. Differences of the flux across the front add about 0.5% to the speed's own "
    "error."};

constexpr double paper_length = 83;

std::array<double, 2> times_shown(const Situation& situation) {
    return {situation.option("first_time").value_or(200),
            situation.option("second_time").value_or(600)};
}

class SlabProfilesJudge final : public MovingFrontJudge {
public:
    using MovingFrontJudge::MovingFrontJudge;

    void observe_line(Line latest) override {
        MovingFrontJudge::observe_line(std::move(latest));
        const std::array<double, 2> times = times_shown(situation());
        for (std::size_t i = 0; i < 2; ++i) {
            const auto miss = [&](const Line& line) { return std::abs(line.time - times.at(i)); };
            if (shown_.at(i).x.empty() || miss(last_line()) < miss(shown_.at(i))) {
                shown_.at(i) = last_line();
            }
        }
    }

    bool settled() const override {
        return last_line().time > std::ranges::max(times_shown(situation())) &&
               MovingFrontJudge::settled();
    }

    void conclude(Findings& findings) const override {
        MovingFrontJudge::conclude(findings);
        add_plot("density", "density ρ", &Line::density, findings);
        const Line& line = last_line();
        if (!line.velocity.empty()) {
            add_plot("velocity", "velocity u", &Line::velocity, findings);
            const std::vector<double> expected = exact_line(line).velocity;
            double departure = 0;
            for (std::size_t i = 0; i < expected.size(); ++i) {
                departure = std::max(departure, std::abs(line.velocity[i] - expected[i]));
            }
            const double scale = std::abs(exact().velocity_at_density(exact().vapour_density));
            findings.check(velocity_criterion, {departure, line.velocity_rounding.of(scale)}, 0,
                           scale);
        }
    }

private:
    /// The exact fields around the measured fronts; not numbers where no front is near.
    Line exact_line(Line line) const {
        const std::vector<Crossing> fronts = find_crossings(line, level());
        line.density.assign(line.x.size(), not_measured);
        line.velocity = line.density;
        for (std::size_t i = 0; fronts.size() <= 2 && i < fronts.size(); ++i) {
            for_each_node_near(line, fronts[i], [&](std::size_t node, double depth) {
                line.density[node] = exact_profile().density(depth);
                line.velocity[node] =
                    fronts[i].direction * exact().velocity_at_density(line.density[node]);
            });
        }
        return line;
    }

    void add_plot(const std::string& name, const std::string& label,
                  std::vector<double> Line::*field, Findings& findings) const {
        Plot plot = {name, fmt::format("The {} at two times", name), situation().label("x"),
                     situation().label(label)};
        for (int i = 0; i < 2; ++i) {
            const Line& line = shown_.at(i);
            const std::string time = fmt::format("{} = {:.4g}", situation().label("t"), line.time);
            if ((line.*field).size() == line.x.size()) {
                plot.series.push_back({time, line.x, line.*field, SeriesStyle::points, i});
                plot.series.push_back(
                    {"exact, " + time, line.x, exact_line(line).*field, SeriesStyle::line, i});
            }
        }
        plot.featured = true;
        findings.add(plot);
    }

    std::array<Line, 2> shown_;
};

Problem paper_problem(const Situation& given, const Capabilities& capabilities) {
    Situation situation = given;
    situation.options.emplace("domain_length", paper_length);
    Problem problem = moving_front_problem("slab-profiles", situation, capabilities);
    // The nearest output moves to each time that is shown.
    for (const double time : times_shown(situation)) {
        if (time < problem.output_times.back()) {
            *std::ranges::min_element(problem.output_times.begin() + 1, problem.output_times.end(),
                                      {}, [&](double each) { return std::abs(each - time); }) =
                time;
        }
    }
    return problem;
}

} // namespace

CaseDefinition slab_profiles_case() {
    CaseDefinition definition = moving_front_case(
        "slab-profiles",
        "The paper's slab between two open ends: density and velocity at two times.");
    definition.criteria.push_back(velocity_criterion);
    definition.options.push_back({"first_time", "to show (200)", 1e-300, 1e300});
    definition.options.push_back({"second_time", "to show (600)", 1e-300, 1e300});
    definition.problem = paper_problem;
    definition.judge = make_judge<SlabProfilesJudge>;
    definition.pressure_fraction = {{0.99, 0.99}};
    return definition;
}

} // namespace phasecheck
