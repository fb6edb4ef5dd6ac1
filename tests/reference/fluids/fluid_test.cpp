#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/front.hpp"
#include "phasecheck/reference/units.hpp"
#include "support/catch.hpp"

#include <array>
#include <cmath>
#include <numbers>

using namespace phasecheck;

namespace {

/// The least that a user writes: van der Waals at T = 0.9, in reduced units.
class UserLaw final : public EquationOfState {
public:
    std::string name() const override { return "mine"; }
    double pressure(double rho) const override { return 7.2 * rho / (3 - rho) - 3 * rho * rho; }
    DensityRange density_range() const override { return {0, 2.9}; }
};

} // namespace

TEST_CASE("van der Waals coexistence matches the superancillary of NIST's teqp") {
    const std::vector<std::array<double, 4>> rows = {
        {0.9, 1.657270211998, 0.4257416377241, 0.6469983518723},
        {0.7, 2.140442548506, 0.1280223016658, 0.2004584670819},
        {0.5, 2.458492000350, 0.02174680714785, 0.02778869504321}};
    for (const auto& row : rows) {
        const Saturation saturation =
            maxwell_construction(*make_reduced_equation_of_state("van-der-waals", row[0]));
        CHECK_THAT(saturation.liquid_density, WithinRel(row[1], 1e-11));
        CHECK_THAT(saturation.vapour_density, WithinRel(row[2], 1e-11));
        CHECK_THAT(saturation.pressure, WithinRel(row[3], 1e-11));
    }
}

TEST_CASE("the Landau interface has the paper's width, tension and tanh profile") {
    for (const double ratio : {1.1, 8.0, 1000.0}) {
        const Fluid fluid(make_landau(2, 2 * ratio, 0.3), 0.7);
        const double critical = 1 + ratio;
        const double tau = std::pow((ratio - 1) / (ratio + 1), 2);
        const double width = std::sqrt(0.7 * critical * critical / (4 * tau * 0.3));
        CHECK_THAT(fluid.saturation().vapour_density, WithinRel(2, 1e-10));
        CHECK_THAT(fluid.saturation().liquid_spinodal,
                   WithinRel(critical * (1 + std::sqrt(tau / 3)), 1e-12));
        CHECK_THAT(fluid.interface_width(), WithinRel(width, 1e-9));
        CHECK_THAT(fluid.surface_tension(),
                   WithinRel(4 * std::sqrt(2 * 0.7 * 0.3 * std::pow(tau, 3)) * critical / 3, 1e-8));
        const Profile profile = flat_profile(fluid);
        for (const double x : {-100.0, -6.0, -1.0, 0.3, 5.0, 1e6}) {
            const double expected = critical + (ratio - 1) * std::tanh(x / std::numbers::sqrt2);
            CHECK_THAT(profile.density(x * width), WithinRel(expected, 1e-8));
        }
    }
}

TEST_CASE("every family is thermodynamically consistent, critical at T = 1, and rescales") {
    for (const FluidFamily& family : fluid_families()) {
        INFO(family.name);
        const EquationOfStatePtr eos = make_reduced_equation_of_state(family.name, 0.8);
        const Fluid fluid(eos, 1);
        const Saturation& saturation = fluid.saturation();
        const double vapour = saturation.vapour_density;
        const double liquid = saturation.liquid_density;
        // The base class works from the pressure alone, by differences and quadrature.
        CHECK_THAT(eos->EquationOfState::chemical_potential(liquid),
                   WithinAbs(eos->EquationOfState::chemical_potential(vapour), 1e-10));
        for (const double density : {vapour, saturation.mid_density(), liquid}) {
            CHECK_THAT(eos->sound_speed_squared(density),
                       WithinRel(eos->EquationOfState::sound_speed_squared(density), 1e-8));
            CHECK_THAT(eos->rescaled(3, 5)->pressure(3 * density),
                       WithinRel(5 * eos->pressure(density), 1e-11));
        }
        // The gap closes as √(1 − T), which holds only with the exact critical point.
        const auto gap = [&](double temperature) {
            return maxwell_construction(*make_reduced_equation_of_state(family.name, temperature))
                .density_jump();
        };
        CHECK_THAT(gap(1 - 1e-5), WithinRel(gap(1 - 4e-5) / 2, 1e-3));
        const Fluid cold = starred_fluid({{family.name, {}, 0.6}, 0.97, 1});
        CHECK(exact_viscous_front(cold, 0.97).speed < inviscid_front(cold, 0.97).speed);
    }
}

TEST_CASE("a user's own constants give the reduced fluid in other units") {
    // Van der Waals constants common in LBM: T_c = 8a/27Rb = 4/7 and ρ_c = 1/3b = 3.5.
    const Constants constants = {{"a", 9.0 / 49}, {"b", 2.0 / 21}, {"R", 1}, {"T", 0.9 * 4 / 7}};
    CHECK_THAT(
        maxwell_construction(*make_equation_of_state("van-der-waals", constants)).liquid_density,
        WithinRel(3.5 * 1.657270211998, 1e-11));
    CHECK_THROWS_WITH(make_reduced_equation_of_state("van-der-waals", 0.8, constants),
                      mentions("both fix the temperature"));
    CHECK_THROWS_WITH(make_equation_of_state("soave", {{"a", 1}}),
                      mentions("needs the constant b"));
    CHECK_THROWS_WITH(make_equation_of_state("van-der-walls", {}), mentions("'van-der-waals'"));
    CHECK_THROWS_AS(Fluid(make_equation_of_state("shan-chen", {{"G", -3.9}}), 1), NoSolution);
}

TEST_CASE("a table and a law in C++ give the van der Waals front") {
    const auto law = std::make_shared<UserLaw>();
    std::vector<double> density;
    std::vector<double> pressure;
    for (int i = 0; i < 100; ++i) {
        density.push_back(0.022 * i);
        pressure.push_back(law->pressure(density.back()));
    }
    for (const EquationOfStatePtr& eos :
         {EquationOfStatePtr(law), make_tabulated(density, pressure)}) {
        // Source: the van der Waals row of tests/data/evaporation-reference.csv.
        CHECK_THAT(exact_viscous_front(starred_fluid({{.custom = eos}, 0.97, 1}), 0.97).speed,
                   WithinRel(0.024542612423, 1e-7));
    }
    density.resize(70);
    pressure.resize(70);
    CHECK_THROWS_WITH(Fluid(make_tabulated(density, pressure), 1), mentions("too short a range"));
}

TEST_CASE("a front in a user's units converts to the starred one") {
    // OpenLB's example: ρ = 1 and 2, γ = 0.001, ξ = 5, ν = 0.1. Its exact speed has the same source
    // as tests/data/evaporation-reference.csv.
    const double kappa = 3 * std::numbers::sqrt2 * 0.001 * 5;
    const Fluid fluid(make_landau(1, 2, kappa * 2.25 * 9 / (4 * 25)), kappa, {0.1});
    const units::Speed<units::User> speed = {exact_viscous_front(fluid, 0.99).speed};
    CHECK_THAT(speed.value, WithinRel(2.1952246e-3, 1e-7));
    const auto starred = units::to_starred(fluid, 0.99);
    CHECK_THAT(starred(fluid).kappa(), WithinRel(1, 1e-13));
    CHECK_THAT(exact_viscous_front(starred(fluid), 0.99).speed,
               WithinRel(starred(speed).value, 1e-9));
    CHECK_THAT(starred.inverse()(starred(speed)).value, WithinRel(speed.value, 1e-14));
}
