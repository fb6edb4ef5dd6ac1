#include "phasecheck/reference/errors.hpp"
#include "reference/pseudopotential/fluids.hpp"
#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numbers>
#include <sstream>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

using Row = std::map<std::string, std::string>;

std::vector<Row> read_rows(const std::string& path) {
    std::ifstream file(path);
    std::string header;
    std::getline(file, header);
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);) {
        std::istringstream names(header);
        std::istringstream cells(line);
        Row& row = rows.emplace_back();
        for (std::string name; std::getline(names, name, ',');) {
            std::getline(cells, row[name], ',');
        }
    }
    return rows;
}

} // namespace

TEST_CASE("pseudopotential fronts match the table that shooting confirmed") {
    const std::vector<Row> rows = read_rows("data/pseudopotential-reference.csv");
    REQUIRE(rows.size() == 8);
    for (const Row& row : rows) {
        const auto number = [&](const std::string& name) { return std::stod(row.at(name)); };
        INFO(row.at("eos") << " " << row.at("forcing") << " " << row.at("pressure_fraction"));
        Constants constants;
        for (const char* name : {"G", "a", "b", "R", "T"}) {
            if (!row.at(name).empty()) {
                constants[name] = number(name);
            }
        }
        const PseudopotentialFluid fluid(
            make_equation_of_state(row.at("eos"), constants),
            {parse_forcing(row.at("forcing")), number("tau"), number("sigma"), number("beta")});
        CHECK_THAT(fluid.coexistence().pressure, WithinRel(number("p_sat"), 1e-8));
        CHECK_THAT(fluid.coexistence().vapour_density, WithinRel(number("rho_v_sat"), 1e-8));
        CHECK_THAT(fluid.coexistence().liquid_density, WithinRel(number("rho_l_sat"), 1e-8));
        CHECK_THAT(exact_viscous_front(fluid, number("pressure_fraction")).speed,
                   WithinRel(number("u_viscous_exact"), 1e-7));
    }
}

TEST_CASE("the published densities of Li's forcing are reproduced") {
    // Source: github.com/luizeducze/SupplementaryCodes_2023.
    const Constants constants = {{"a", 0.25}, {"b", 4}, {"R", 1}, {"T", 0.6 * 0.25 / (2.6502 * 4)}};
    const PseudopotentialFluid fluid(make_equation_of_state("carnahan-starling", constants),
                                     {Forcing::sigma, 1, 1.9373335029 / 16});
    CHECK_THAT(fluid.coexistence().vapour_density, WithinRel(0.003082422, 1e-6));
    CHECK_THAT(fluid.coexistence().liquid_density, WithinRel(0.4061926, 1e-6));
}

TEST_CASE("the potential of 1994 obeys Maxwell under Guo's forcing, and no other") {
    // Its weight (dψ/dρ)/ψ is ρ₀/ρ², which is Maxwell's.
    const PseudopotentialFluid fluid = shan_chen_94({Forcing::guo});
    CHECK(fluid.G() == -120);
    CHECK_THAT(fluid.psi(100), WithinRel(4 * std::exp(-2.0), 1e-15));
    CHECK_THAT(fluid.coexistence().vapour_density,
               WithinRel(fluid.maxwell().vapour_density, 1e-10));
    CHECK(shan_chen_94({Forcing::edm}).coexistence().vapour_density >
          1.01 * fluid.maxwell().vapour_density);
}

TEST_CASE("the lattice's slab tends to the continuum's at second order") {
    for (const ForcingScheme& scheme :
         {ForcingScheme{Forcing::guo}, ForcingScheme{Forcing::shift, 1.2},
          ForcingScheme{Forcing::edm, 0.8, 0, 1.3}, ForcingScheme{Forcing::sigma, 1, 0.11}}) {
        INFO(to_string(scheme.forcing));
        const auto errors = [&](double a) {
            const PseudopotentialFluid fluid = hard_spheres(a, 0.9, scheme);
            const LatticeSlab slab = lattice_slab(fluid);
            const Profile profile = flat_profile(fluid);
            double steepest = 0;
            for (int i = -2000; i < 2000; ++i) {
                steepest = std::max(steepest, profile.slope(i * fluid.interface_width() / 1000));
            }
            CHECK_THAT(fluid.coexistence().density_jump() / (2 * std::numbers::sqrt2 * steepest),
                       WithinRel(fluid.interface_width(), 1e-6));
            return std::array{slab.vapour_density / fluid.coexistence().vapour_density - 1,
                              slab.surface_tension / fluid.surface_tension() - 1};
        };
        const auto coarse = errors(1.0 / 16);
        const auto fine = errors(1.0 / 64);
        if (scheme.forcing == Forcing::guo) {
            // With K = 0 and β = 1, the densities have no error at any order of the expansion.
            CHECK_THAT(fine[0], WithinAbs(0, 1e-10));
        } else {
            CHECK_THAT(coarse[0] / fine[0], WithinAbs(4, 0.4));
        }
        CHECK_THAT(coarse[1] / fine[1], WithinAbs(4, 0.4));
    }
}

TEST_CASE("a pseudopotential front's profile satisfies its equation in terms of psi") {
    const PseudopotentialFluid fluid = shan_chen(-5, {Forcing::shift, 0.8, 0, 1.2});
    for (const double fraction : {0.9, 1.0, 1.02}) {
        const Front front = exact_viscous_front(fluid, fraction);
        REQUIRE(front.profile);
        const Profile profile = front.profile.value_or(flat_profile(fluid));
        const double m = front.mass_flux;
        const auto psi = [&](double x) { return 1 - std::exp(-profile.density(x)); };
        for (const double x : {-4.0, -1.0, 0.5, 3.0}) {
            constexpr double h = 1e-3;
            const double rho = profile.density(x);
            const double slope = (psi(x + h) - psi(x - h)) / (2 * h);
            const double curvature = (psi(x + h) - 2 * psi(x) + psi(x - h)) / (h * h);
            const double capillary = 5.0 / 12 * (psi(x) * curvature - 0.2 * slope * slope) -
                                     0.09 / rho * std::pow(5 * psi(x) * slope / 3, 2);
            CHECK_THAT(capillary + 2 * m * 0.1 * profile.slope(x) / rho,
                       WithinAbs(fluid.eos().pressure(rho) - front.vapour_pressure -
                                     m * m * (1 / front.vapour_density - 1 / rho),
                                 1e-7));
        }
    }
}

TEST_CASE("a small wave has the stiffness of the lattice's pressure") {
    const PseudopotentialFluid fluid = shan_chen(-5, {Forcing::edm, 0.8, 0, 1.2});
    constexpr int nodes = 64;
    const double k = 2 * std::numbers::pi / nodes;
    std::vector<double> density(nodes);
    for (int i = 0; i < nodes; ++i) {
        density[i] = 0.7 + 1e-6 * std::cos(k * i);
    }
    const std::vector<double> pressure = lattice_pressure(fluid, density, true);
    const LinearWave wave = linear_wave(fluid, 0.7, k);
    // What is left is of order k⁴; the term of order k² is 1e-3.
    CHECK_THAT(wave.stiffness / (k * k),
               WithinAbs((pressure[0] - pressure[nodes / 2]) / 2e-6, 2e-6));
    CHECK_THAT(wave.damping, WithinRel(0.1 * k * k, 1e-14));
}

TEST_CASE("a pseudopotential fluid that cannot be is refused with the reason") {
    CHECK_THROWS_WITH(shan_chen(-5, {Forcing::guo, 0.5}), mentions("tau"));
    CHECK_THROWS_WITH(shan_chen(-5, {Forcing::guo, NAN}), mentions("tau"));
    CHECK_THROWS_WITH(shan_chen(-5, {Forcing::edm, 1, 0.1}), mentions("belongs to the forcing"));
    CHECK_THROWS_WITH(shan_chen(-3, {}), mentions("one phase only"));
    CHECK_THROWS_WITH(parse_forcing("gou"), mentions("guo, shift, edm, sigma"));
    CHECK_THROWS_WITH(
        PseudopotentialFluid(make_reduced_equation_of_state("van-der-waals", 0.9), {}),
        mentions("psi is not real"));
    CHECK_THROWS_WITH(
        PseudopotentialFluid(make_equation_of_state("shan-chen", {{"G", -5}, {"cs2", 1}}), {}),
        mentions("lattice units"));
    CHECK_THROWS_WITH(hard_spheres(0.25, 0.5, {Forcing::guo}).coexistence(), mentions("too cold"));
    CHECK_THROWS_WITH(exact_viscous_front(hard_spheres(1, 0.65, {Forcing::sigma, 1, 0.11}), 0.97),
                      mentions("exceeds 1/3"));
    CHECK_THROWS_WITH(exact_viscous_front(shan_chen(-5, {}), 5), mentions("spinodal"));
}
