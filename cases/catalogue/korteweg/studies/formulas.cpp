// Studies of the references alone: where the simpler formulas hold.

#include "catalogue/korteweg/studies/members.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

Fluid landau(const LandauCondition& condition) {
    return starred_fluid(
        {{.density_ratio = condition.ratio}, condition.fraction, condition.viscosity});
}

const Criterion limit_criterion = {"jamet_near_saturation", 1e-4, Role::property,
                                   "At ratio 8 and p_v/p_sat = 0.9999. Jamet's formula is exact at "
                                   "saturation, and its error is of "
                                   "the order of the undersaturation."};

const Criterion agreement_criterion = {"jamet_at_low_ratio", 0.01, Role::property,
                                       "At p_v/p_sat = 0.99 and ratio 2, the lowest that the paper "
                                       "simulates. The paper calls the agreement excellent, which "
                                       "is taken to mean 1%."};

void conclude_sharp(const NamedValues& /*parameters*/,
                    const std::vector<const CaseResult*>& /*runs*/, Findings& findings) {
    const auto compare = [&](const Criterion& criterion, double ratio, double fraction) {
        const Fluid fluid = landau({ratio, fraction, 0});
        findings.check(criterion, {jamet_front(fluid, fraction).speed, 0},
                       inviscid_front(fluid, fraction).speed);
    };
    compare(limit_criterion, 8, 0.9999);
    compare(agreement_criterion, 2, 0.99);

    Plot speeds = {
        "speeds", "The inviscid solution and Jamet's", "density ratio", "speed u*", {}, true, true,
        true};
    Plot excess = {"difference",
                   "Jamet's speed above the inviscid one",
                   "density ratio",
                   "difference, %",
                   {},
                   true,
                   true,
                   true};
    const std::vector<double> ratios = log_spaced(1.3, 128, 36);
    int colour = 0;
    for (const double fraction : {0.99, 0.95, 0.9, 0.8, 0.7}) {
        const std::string label = fmt::format("p_v/p_sat = {}", fraction);
        Series inviscid = {label + ", inviscid", ratios, {}, SeriesStyle::line, colour};
        Series jamet = {label + ", Jamet", ratios, {}, SeriesStyle::dashed, colour};
        excess.series.push_back({label, ratios, {}, SeriesStyle::line, colour++});
        for (const double ratio : ratios) {
            const Fluid fluid = landau({ratio, fraction, 0});
            inviscid.y.push_back(speed_if_any([&] { return inviscid_front(fluid, fraction); }));
            jamet.y.push_back(speed_if_any([&] { return jamet_front(fluid, fraction); }));
            excess.series.back().y.push_back(100 * (jamet.y.back() / inviscid.y.back() - 1));
        }
        speeds.series.insert(speeds.series.end(), {jamet, inviscid});
    }
    findings.add(speeds);
    findings.add(excess);
}

const Criterion thin_criterion = {
    "approximation_at_low_viscosity", 1e-4, Role::property,
    "The worst point of the map's lowest viscosity. The approximation is exact without viscosity "
    "and its error is of second order, so at ν* = 1e-4 it is far below this."};

const Criterion claim_criterion = {
    "approximation_in_claimed_range", 0.02, Role::property,
    "The worst point with a ratio of 8 or more, p_v/p_sat of 0.9 or more, and ν* up to 6.4, where "
    "the paper calls the approximation reliable and tabulates errors of up to 3%."};

/// Points over the ratio and the viscosity, sorted by how far a formula is from the exact speed.
class ValidityMap {
public:
    ValidityMap(const std::string& name, const std::string& formula, double fraction)
        : plot_{fmt::format("{}-{}", name, fraction),
                fmt::format("{} against the exact speed, p_v/p_sat = {}", formula, fraction),
                "density ratio",
                "viscosity ν*",
                {},
                true,
                true,
                true} {
        for (const char* label : {"within 1%", "within 10%", "beyond 10%",
                                  "no front: the liquid would pass its spinodal"}) {
            plot_.series.push_back({label, {}, {}, SeriesStyle::points});
        }
    }

    void add(double ratio, double viscosity, double error) {
        const int band = error <= 0.01 ? 0 : (error <= 0.1 ? 1 : 2);
        Series& series = plot_.series[std::isfinite(error) ? band : 3];
        series.x.push_back(ratio);
        series.y.push_back(viscosity);
    }

    Plot plot() const {
        Plot plot = plot_;
        if (plot.series.back().x.empty()) {
            plot.series.pop_back();
        }
        return plot;
    }

private:
    Plot plot_;
};

void conclude_map(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& /*runs*/,
                  Findings& findings) {
    const std::vector<double> viscosities = log_spaced(1e-4, 100, 13);
    double thin = 0;
    double claimed = 0;
    for (const double fraction : {0.99, 0.9}) {
        ValidityMap approximate("approximation", "The paper's approximation", fraction);
        ValidityMap jamet("jamet", "Jamet's formula", fraction);
        // Below these ratios, few conditions have a front.
        for (const double ratio : log_spaced(fraction == 0.9 ? 2.2 : 1.4, 128, 14)) {
            for (const double viscosity : viscosities) {
                const FrontSolutions all =
                    all_fronts(landau({ratio, fraction, viscosity}), fraction);
                const auto speed = [](const MaybeFront& each) {
                    return each.front ? each.front->speed : not_measured;
                };
                const double error =
                    std::abs(speed(all.viscous_approx) / speed(all.viscous_exact) - 1);
                approximate.add(ratio, viscosity, error);
                jamet.add(ratio, viscosity,
                          std::abs(speed(all.jamet) / speed(all.viscous_exact) - 1));
                thin = viscosity == viscosities.front() ? std::max(thin, error) : thin;
                claimed = ratio >= 8 && viscosity <= 6.4 ? std::max(claimed, error) : claimed;
            }
        }
        findings.add(approximate.plot());
        findings.add(jamet.plot());
    }
    findings.check(thin_criterion, {thin, 0}, 0, 1);
    findings.check(claim_criterion, {claimed, 0}, 0, 1);
}

} // namespace

StudyDefinition sharp_interface_study() {
    return {"sharp-interface",
            "the inviscid solution against Jamet's. It runs no solver.",
            {limit_criterion, agreement_criterion},
            nullptr,
            conclude_sharp};
}

StudyDefinition validity_map_study() {
    return {"validity-map",
            "where the approximation and Jamet's formula hold. It runs no solver.",
            {thin_criterion, claim_criterion},
            nullptr,
            conclude_map};
}

} // namespace phasecheck
