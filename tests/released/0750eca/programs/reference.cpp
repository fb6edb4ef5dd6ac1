#include <phasecheck/reference/coexistence.hpp>
#include <phasecheck/reference/condition.hpp>
#include <phasecheck/reference/droplet.hpp>
#include <phasecheck/reference/equation_of_state.hpp>
#include <phasecheck/reference/errors.hpp>
#include <phasecheck/reference/fluid.hpp>
#include <phasecheck/reference/fluid_catalogue.hpp>
#include <phasecheck/reference/front.hpp>
#include <phasecheck/reference/lagrange.hpp>
#include <phasecheck/reference/linear_wave.hpp>
#include <phasecheck/reference/profile.hpp>
#include <phasecheck/reference/units.hpp>
#include <phasecheck/reference/viscosity.hpp>

#include <cstdio>

using namespace phasecheck;

namespace {

struct OwnLaw : EquationOfState {
    std::string name() const override { return "own"; }
    double pressure(double rho) const override { return rho * (7.2 / (3 - rho) - 3 * rho); }
    DensityRange density_range() const override { return {0, 2.999}; }
};

void print_fronts() {
    const Condition condition = {
        {"landau", 8}, 0.9, 1, {StressForm::four_thirds, 0.5, ViscosityLaw::dynamic, 1}};
    const Fluid fluid = starred_fluid(condition);
    const Front front = exact_viscous_front(fluid, 0.9, Accuracy{1e-11, 50});
    const auto [inviscid, approximate, exact, jamet] = all_fronts(fluid, 0.9);
    std::printf("front %.12g %.12g %.12g\n", front.speed, front.liquid_density,
                flat_profile(fluid).density(1));
    for (const MaybeFront& found : {inviscid, approximate, exact, jamet}) {
        std::printf("speed %.12g\n", found.front.value_or(Front{}).speed);
    }
}

void print_others() {
    const Fluid fluid(make_landau(1, 3, 0.5), 0.2,
                      Viscosity{.vapour = 0.1, .stress = {.form = parse_stress_form("2nu")}});
    const Droplet drop = exact_droplet(fluid, 10 * fluid.interface_width());
    std::printf("drop %.12g %.12g\n", drop.pressure_jump, drop.centre_density);
    std::printf("wave %.12g %.12g\n", linear_wave(fluid, 2, 0.3).growth_rate(),
                LinearWave{0.1, 2}.responses(1)[0]);
    const Saturation own = maxwell_construction(OwnLaw());
    std::printf("own %.12g %.12g\n", own.vapour_density, own.liquid_density);
    const Fluid waals(make_reduced_equation_of_state("van-der-waals", 0.9), 1);
    std::printf("length %.12g\n",
                units::to_starred(waals, 0.9)(units::Length<units::User>{2}).value);
    const std::vector<double> x = {0, 1, 2};
    const std::vector<double> y = {0, 1, 4};
    std::printf("slope %.12g\n", interpolate_locally(x, y, 1.5, 3).slope);
}

void print_errors() {
    const std::vector<ConstantSpec> named = {{"alpha", "first", 0, 1, 0.5},
                                             {.name = "beta", .help = "second"}};
    std::printf("index %zu\n", index_of_name("constant", "BETA", names_of(named)));
    std::puts(unknown_name("constant", "alpa", names_of(named)).c_str());
    std::printf("bounds %g %g\n", require_above("a", 2, 1), require_at_least("a", 1, 1));
    try {
        require_between("a", 3, 0, 1);
    } catch (const InputError& error) {
        std::puts(error.what());
    }
    try {
        jamet_front(starred_fluid({.fluid = {.density_ratio = 8}}), 1.01);
    } catch (const NoSolution&) {
        std::puts("no solution");
    } catch (const NumericalError&) {
        std::puts("not converged");
    }
}

} // namespace

int main() {
    print_fronts();
    print_others();
    print_errors();
}
