#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <fstream>
#include <random>
#include <sstream>

using namespace phasecheck;

namespace {

Fluid landau(double ratio, double fraction, double viscosity, Stress stress = {}) {
    return starred_fluid({{.density_ratio = ratio}, fraction, viscosity, stress});
}

/// A pressure fraction this share of the way from saturation to the liquid's spinodal, or to 0.7.
double fraction_within_range(double ratio, double share) {
    const Fluid fluid = landau(ratio, 1, 0);
    const double spinodal = fluid.eos().pressure(fluid.saturation().liquid_spinodal);
    return 1 - share * std::min(1 - spinodal, 0.3);
}

/// The independent check: RK4 for z(ρ) = dρ/dx, away from one saddle to the middle.
double shoot(const Fluid& fluid, double flux, double from, double to) {
    const auto friction = [&](double rho) {
        return flux * fluid.viscosity().longitudinal(rho) / (rho * rho);
    };
    const auto excess = [&](double rho) {
        return fluid.eos().pressure(rho) - 1 - flux * flux * (1 - 1 / rho);
    };
    const double sign = to > from ? 1 : -1;
    const double stiffness = fluid.eos().sound_speed_squared(from) - flux * flux / (from * from);
    const double rate =
        (sign * std::sqrt(std::pow(friction(from), 2) + 4 * from * stiffness) - friction(from)) /
        (2 * from);
    // Steps are even in t = ln|ρ − from|, which suits the exponential tail.
    const auto derivative = [&](double t, double z) {
        const double rho = from + sign * std::exp(t);
        return (rho - from) * (excess(rho) + z * z / 2 - friction(rho) * z) / (rho * z);
    };
    constexpr int steps = 20000;
    const double start = std::log(1e-7 * std::min(from, std::abs(to - from)));
    const double h = (std::log(std::abs(to - from)) - start) / steps;
    double z = std::abs(rate) * std::exp(start);
    for (int i = 0; i < steps; ++i) {
        const double t = start + i * h;
        const double k1 = derivative(t, z);
        const double k2 = derivative(t + h / 2, z + h * k1 / 2);
        const double k3 = derivative(t + h / 2, z + h * k2 / 2);
        z += h * (k1 + 2 * k2 + 2 * k3 + derivative(t + h, z + h * k3)) / 6;
    }
    return z;
}

/// How far the orbits from the two saddles miss each other at this flux, in starred units.
double shooting_gap(const Fluid& fluid, double flux, double liquid) {
    for (int i = 0; i < 8; ++i) {
        liquid -= (fluid.eos().pressure(liquid) - 1 - flux * flux * (1 - 1 / liquid)) /
                  (fluid.eos().sound_speed_squared(liquid) - flux * flux / (liquid * liquid));
    }
    const double middle = (1 + liquid) / 2;
    return shoot(fluid, flux, 1, middle) - shoot(fluid, flux, liquid, middle);
}

} // namespace

TEST_CASE("the four fronts match the table of 25 conditions") {
    // Source: tests/data/evaporation-reference.csv, computed apart from this code by both shooting
    // and collocation, which agree to 2e-10.
    std::ifstream file("data/evaporation-reference.csv");
    std::string line;
    std::getline(file, line);
    int rows = 0;
    for (; std::getline(file, line); ++rows) {
        INFO(line);
        std::vector<std::string> cells;
        std::istringstream stream(line.substr(0, line.find('\r')) + ",");
        for (std::string cell; std::getline(stream, cell, ',');) {
            cells.push_back(cell);
        }
        Condition condition = {{cells[0]}, std::stod(cells[3]), std::stod(cells[4])};
        (cells[1].empty() ? condition.fluid.temperature : condition.fluid.density_ratio) =
            std::stod(cells[1] + cells[2]);
        condition.stress.law = parse_viscosity_law(cells[5]);
        const FrontSolutions all =
            all_fronts(starred_fluid(condition), condition.pressure_fraction);
        const Front exact = all.viscous_exact.front.value();
        CHECK_THAT(exact.speed, WithinRel(std::stod(cells[6]), 1e-8));
        CHECK_THAT(exact.liquid_density, WithinRel(std::stod(cells[7]), 1e-8));
        const std::vector<MaybeFront> others = {all.viscous_approx, all.inviscid, all.jamet};
        for (std::size_t i = 0; i < others.size(); ++i) {
            CHECK(others[i].front.has_value() == (condition.pressure_fraction < 1));
            if (!cells[8 + i].empty()) {
                CHECK_THAT(others[i].front.value().speed, WithinRel(std::stod(cells[8 + i]), 1e-8));
            }
        }
    }
    CHECK(rows == 25);
}

TEST_CASE("shooting brackets the exact flux within 1e-8 for ratios 1.1 to 1000") {
    for (const double ratio : {1.1, 1.5, 4.0, 50.0, 1000.0}) {
        for (const double viscosity : {0.0, 1e-6, 0.03, 2.0, 100.0}) {
            for (const double share : {0.1, 0.7}) {
                const double fraction = fraction_within_range(ratio, share);
                CAPTURE(ratio, viscosity, fraction);
                const Fluid fluid = landau(ratio, fraction, viscosity);
                const Front front = exact_viscous_front(fluid, fraction);
                CHECK(shooting_gap(fluid, front.mass_flux * (1 - 1e-8), front.liquid_density) *
                          shooting_gap(fluid, front.mass_flux * (1 + 1e-8), front.liquid_density) <
                      0);
            }
        }
    }
}

TEST_CASE("the exact profile satisfies the differential equation under every stress") {
    const Stress stress = GENERATE(
        Stress{}, Stress{.law = ViscosityLaw::dynamic}, Stress{StressForm::four_thirds, 0.5},
        Stress{.law = ViscosityLaw::per_phase, .liquid_ratio = 0.2},
        Stress{.law = ViscosityLaw::per_phase_dynamic, .liquid_ratio = 2});
    const double fraction = GENERATE(0.9, 1.01);
    const Fluid fluid = landau(8, fraction, 1, stress);
    const Front front = exact_viscous_front(fluid, fraction);
    const Profile profile = front.profile.value();
    const double m = front.mass_flux;
    CHECK_THAT(profile.density(0), WithinRel((1 + front.liquid_density) / 2, 1e-12));
    for (int i = -20; i <= 20; ++i) {
        const double x = 0.4 * i;
        const double h = 0.01;
        const auto at = [&](int k) { return profile.density(x + k * h); };
        const double rho = at(0);
        const double slope = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * h);
        const double curvature = (16 * (at(1) + at(-1)) - at(2) - at(-2) - 30 * rho) / (12 * h * h);
        CHECK_THAT(profile.slope(x), WithinAbs(slope, 1e-8));
        CHECK_THAT(rho * curvature - slope * slope / 2 +
                       m * fluid.viscosity().longitudinal(rho) * slope / (rho * rho),
                   WithinAbs(fluid.eos().pressure(rho) - 1 - m * m * (1 - 1 / rho), 1e-7));
    }
}

TEST_CASE("the fronts reach their limits on random conditions") {
    std::mt19937 random(20240611);
    std::uniform_real_distribution<double> unit;
    for (int trial = 0; trial < 30; ++trial) {
        const double ratio = 1.1 * std::pow(1000 / 1.1, unit(random));
        const double fraction = fraction_within_range(ratio, 0.05 + 0.6 * unit(random));
        CAPTURE(ratio, fraction);
        const auto speed = [&](double viscosity) {
            return exact_viscous_front(landau(ratio, fraction, viscosity), fraction).speed;
        };
        const Fluid thin = landau(ratio, fraction, 1e-10);
        const double inviscid = inviscid_front(thin, fraction).speed;
        CHECK_THAT(speed(1e-10), WithinRel(inviscid, 1e-7));
        CHECK_THAT(approximate_viscous_front(thin, fraction).speed, WithinRel(inviscid, 1e-7));
        CHECK(speed(1) < speed(0.5));
        CHECK_THAT(speed(2e4), WithinRel(speed(1e4) / 2, 1e-6));

        // Jamet's error is of first order in p_sat − p_v.
        const auto jamet_error = [&](double closeness) {
            const double near = 1 - (1 - fraction) * closeness;
            const Fluid fluid = landau(ratio, near, 0);
            return jamet_front(fluid, near).speed / inviscid_front(fluid, near).speed - 1;
        };
        CHECK_THAT(jamet_error(1e-3), WithinRel(jamet_error(1e-2) / 10, 0.02));
        CHECK(std::abs(jamet_error(1e-3)) < 1e-3);
    }
}

TEST_CASE("a condition with no front says why") {
    CHECK_THROWS_WITH(inviscid_front(landau(8, 0.1, 0), 0.1), mentions("faster than sound"));
    CHECK_THROWS_WITH(exact_viscous_front(landau(8, 0.1, 0.01), 0.1),
                      mentions("faster than sound"));
    CHECK_THROWS_WITH(exact_viscous_front(landau(2, 0.85, 6.4), 0.85), mentions("spinodal"));
    CHECK_THROWS_WITH(exact_viscous_front(landau(8, 1.05, 0.01), 1.05), mentions("friction"));
    CHECK_THROWS_WITH(landau(2, 1.5, 1), mentions("vapour would pass its spinodal"));
    CHECK_THROWS_AS(all_fronts(landau(2, 0.2, 1), 0.2), NoSolution);
}

TEST_CASE("the stated limit of existence holds at the viscosity that was given") {
    for (const double fraction : {0.001, 0.1}) {
        CHECK_THROWS_WITH(exact_viscous_front(landau(32, fraction, 1), fraction),
                          mentions("about 0.24"));
    }
    const Fluid fluid = landau(32, 0.25, 1);
    CHECK(exact_viscous_front(fluid, 0.25).mass_flux > 0.95 * fluid.sound_speed(1));
}

TEST_CASE("only the product of the stress factor and the viscosity matters") {
    const double two_nu = exact_viscous_front(landau(8, 0.9, 1), 0.9).speed;
    CHECK_THAT(exact_viscous_front(landau(8, 0.9, 1.5, {StressForm::four_thirds}), 0.9).speed,
               WithinRel(two_nu, 1e-10));
}
