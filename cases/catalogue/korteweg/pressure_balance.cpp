// The balance of pressures through an evaporating front.
//
// Problem. That of evaporation.cpp.
//
// Exact answer. At every depth of a steady front with the mass flux m, the fluid's own pressure
// holds the imposed one, the recoil of the vapour, and the viscous stress:
//
//     p(ρ) + κ(ρ′²/2 − ρρ″)  =  p_v  +  m²(1/ρ_v − 1/ρ)  +  mηρ′/ρ².
//           non-ideal                      momentum           friction
//
// Both sides are taken from the measured density and speed, so this tests the equation itself.
//
// Source. Czelusniak, Bingert, Simonis, Wagner and Krause, "Analytical solution for dynamic
// evaporation of liquid in isothermal condition", with the friction as docs/physics.md corrects it.

#include "catalogue/one_component/moving_front.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const Criterion balance_criterion = {
    "pressure_balance", 0.03, Role::accuracy,
    "The largest gap between the non-ideal and the total pressure, as a fraction of the total's "
    "rise above p_v. The non-ideal pressure is a small difference of large terms, which magnifies "
    "the profile's second-order error."};

/// The paper's four pressures across the front, from the measured density and speed.
class PressureBalanceJudge final : public MovingFrontJudge {
public:
    using MovingFrontJudge::MovingFrontJudge;

    void conclude(Findings& findings) const override {
        MovingFrontJudge::conclude(findings);
        const Check* speed = findings.draft().find_check(checks::interface_speed);
        const Check* liquid = findings.draft().find_check(checks::liquid_density);
        if (speed != nullptr && liquid != nullptr) {
            check_balance(speed->measured * liquid->measured, findings);
        }
    }

private:
    void check_balance(double flux, Findings& findings) const {
        const Fluid& fluid = situation().fluid();
        const Line& line = last_line();
        const Crossing front = find_crossings(line, level()).at(0);
        const std::vector<double> slope = derivative(line.x, line.density);
        const std::vector<double> curvature = derivative(line.x, slope);
        std::vector<std::pair<double, std::size_t>> nodes;
        for_each_node_near(line, front, [&](std::size_t node, double depth) {
            if (std::abs(depth) < 8 * fluid.interface_width()) {
                nodes.emplace_back(depth, node);
            }
        });
        std::ranges::sort(nodes);

        Plot plot = {"pressures",
                     "Pressure balance across the front",
                     situation().label("distance from the front, x"),
                     situation().label("pressure p"),
                     {{"non-ideal", {}, {}, SeriesStyle::points},
                      {"total"},
                      {"momentum", {}, {}, SeriesStyle::dashed},
                      {"friction", {}, {}, SeriesStyle::dashed}}};
        const double vapour = exact().vapour_pressure;
        double gap = 0;
        double rise = 0;
        for (const auto& [depth, i] : nodes) {
            const double rho = line.density[i];
            const double non_ideal = fluid.eos().pressure(rho) +
                                     fluid.kappa() * (slope[i] * slope[i] / 2 - rho * curvature[i]);
            const double momentum = flux * flux * (1 / exact().vapour_density - 1 / rho);
            const double friction = flux * fluid.viscosity().longitudinal(rho) * front.direction *
                                    slope[i] / (rho * rho);
            const std::array<double, 4> pressures = {non_ideal, vapour + momentum + friction,
                                                     vapour + momentum, vapour + friction};
            for (std::size_t k = 0; k < pressures.size(); ++k) {
                plot.series[k].x.push_back(depth);
                plot.series[k].y.push_back(pressures.at(k));
            }
            gap = std::max(gap, std::abs(pressures[0] - pressures[1]));
            rise = std::max(rise, std::abs(momentum + friction));
        }
        // Errors of ±e change a second difference by up to 4e/h², and ρ″ enters as κρρ″.
        const double rounding = 4 * fluid.kappa() * exact().liquid_density *
                                line.density_rounding.of(exact().liquid_density) /
                                std::pow(line.spacing(), 2);
        findings.check(balance_criterion, {gap, rounding}, 0, rise);
        plot.featured = true;
        findings.add(plot);
    }
};

} // namespace

CaseDefinition pressure_balance_case() {
    CaseDefinition definition = moving_front_case(
        "pressure-balance",
        "Evaporation, with the non-ideal, momentum, friction and total pressures.");
    definition.criteria.push_back(balance_criterion);
    definition.problem = [](const Situation& situation, const Capabilities& capabilities) {
        return moving_front_problem("pressure-balance", situation, capabilities);
    };
    definition.judge = make_judge<PressureBalanceJudge>;
    return definition;
}

} // namespace phasecheck
