#include "catalogue/korteweg/studies/members.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const Criterion error_criterion = {
    "worst_speed", 0.005, Role::headline,
    "The run that is farthest from exact, at the speed's own tolerance."};

const Criterion inviscid_criterion = {
    "inviscid_speed", 0.003, Role::headline,
    "The run that is farthest from the inviscid solution. At ν* = 1e-4 friction itself takes up to "
    "0.1%, and the grid about as much again."};

constexpr std::array<double, 5> viscosities = {0.025, 0.1, 0.4, 1.6, 6.4};
constexpr std::size_t fractions_per_ratio = 3;

std::vector<Request> sweep_members(const Settings& settings) {
    std::vector<Request> requests;
    for (const double ratio : {2, 8, 32}) {
        // At ratio 2 the liquid's spinodal lies just below a fraction of 0.91.
        for (const double fraction : {0.99, ratio == 2 ? 0.98 : 0.95, ratio == 2 ? 0.97 : 0.9}) {
            for (const double viscosity : viscosities) {
                requests.push_back(evaporation_at(settings, {ratio, fraction, viscosity}));
            }
        }
    }
    return requests;
}

/// The simulated points and the two curves for one ratio and one pressure fraction.
void add_sweep(std::span<const CaseResult* const> runs, int colour, Plot& plot) {
    const LandauCondition condition = condition_of(*runs.front());
    const std::string label = fmt::format("p_v/p_sat = {}", condition.fraction);
    Series simulated = {label + ", simulated", {}, {}, SeriesStyle::points, colour};
    for (const CaseResult* run : runs) {
        simulated.x.push_back(condition_of(*run).viscosity);
        simulated.y.push_back(speed_of(*run).value);
    }
    const std::vector<double> curve = log_spaced(0.01, 10, 25);
    Series exact = {label + ", exact", curve, {}, SeriesStyle::line, colour};
    Series approximate = {label + ", approximation", curve, {}, SeriesStyle::dashed, colour};
    for (const double viscosity : curve) {
        const Fluid fluid =
            fluid_of(*runs.front(), {condition.ratio, condition.fraction, viscosity});
        exact.y.push_back(exact_viscous_front(fluid, condition.fraction).speed);
        approximate.y.push_back(approximate_viscous_front(fluid, condition.fraction).speed);
    }
    plot.series.insert(plot.series.end(), {exact, approximate, simulated});
}

/// Checks the run whose speed is farthest from its reference.
void check_worst(const Criterion& criterion, const std::vector<const CaseResult*>& runs,
                 Figure<> reference, Findings& findings) {
    const CaseResult* worst = std::ranges::max(runs, {}, [&](const CaseResult* run) {
        return std::abs(speed_of(*run).value / reference.of(*run) - 1);
    });
    findings.check(criterion, speed_of(*worst), reference.of(*worst)).note = worst->id;
}

void conclude_sweep(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
                    Findings& findings) {
    check_worst(error_criterion, runs, figures::speed_viscous_exact, findings);
    const std::size_t per_ratio = fractions_per_ratio * viscosities.size();
    for (std::size_t first = 0; first + per_ratio <= runs.size(); first += per_ratio) {
        const double ratio = condition_of(*runs[first]).ratio;
        Plot plot = {fmt::format("ratio-{}", ratio),
                     fmt::format("Speed against viscosity at ratio {}", ratio),
                     "viscosity ν*",
                     "speed u*",
                     {},
                     true,
                     true,
                     true};
        for (std::size_t i = 0; i < fractions_per_ratio; ++i) {
            add_sweep(std::span(runs).subspan(first + i * viscosities.size(), viscosities.size()),
                      static_cast<int>(i), plot);
        }
        findings.add(plot);
    }
}

std::vector<Request> inviscid_members(const Settings& settings) {
    return {evaporation_at(settings, {2, 0.97, 1e-4}), evaporation_at(settings, {8, 0.9, 1e-4}),
            evaporation_at(settings, {32, 0.95, 1e-4})};
}

void conclude_inviscid(const NamedValues& /*parameters*/,
                       const std::vector<const CaseResult*>& runs, Findings& findings) {
    check_worst(inviscid_criterion, runs, figures::speed_inviscid, findings);
    Table table = {"speeds",
                   "Simulation at ν* = 1e-4 against the inviscid solution",
                   {"ratio", "p_v/p_sat", "simulated", "inviscid", "difference, %"}};
    Plot plot = {"approach",
                 "Approach to the inviscid speed",
                 "viscosity ν*",
                 "shortfall from the inviscid speed, %",
                 {},
                 true,
                 true,
                 true};
    const std::vector<double> curve = log_spaced(1e-5, 1, 26);
    for (const CaseResult* run : runs) {
        const LandauCondition at = condition_of(*run);
        const double inviscid = figures::speed_inviscid.of(*run);
        const double speed = speed_of(*run).value;
        table.rows.push_back(
            {at.ratio, at.fraction, speed, inviscid, 100 * (speed / inviscid - 1)});
        const auto exact = [&](double viscosity) {
            const Fluid fluid = fluid_of(*run, {at.ratio, at.fraction, viscosity});
            return 100 * (1 - exact_viscous_front(fluid, at.fraction).speed / inviscid);
        };
        const int colour = static_cast<int>(table.rows.size()) - 1;
        const std::string label = fmt::format("ratio {}, p_v/p_sat = {}", at.ratio, at.fraction);
        plot.series.push_back(
            {label + ", exact", curve, column(curve, 0, exact), SeriesStyle::line, colour});
        plot.series.push_back({label + ", simulated",
                               {at.viscosity},
                               {100 * (1 - speed / inviscid)},
                               SeriesStyle::points,
                               colour});
    }
    findings.add(table);
    findings.add(plot);
}

} // namespace

StudyDefinition speed_against_viscosity_study() {
    return {"speed-against-viscosity",
            "45 runs against the exact curves and the approximation.",
            {error_criterion},
            sweep_members,
            conclude_sweep};
}

StudyDefinition inviscid_limit_study() {
    return {"inviscid-limit",
            "runs at ν* = 1e-4 against the exact inviscid speed.",
            {inviscid_criterion},
            inviscid_members,
            conclude_inviscid};
}

} // namespace phasecheck
