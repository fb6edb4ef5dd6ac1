#include "phasecheck/reference/condition.hpp"
#include "phasecheck/reference/droplet.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/linear_wave.hpp"
#include "support/catch.hpp"

#include <cmath>

using namespace phasecheck;

TEST_CASE("a linear wave's responses satisfy its equation, in every regime") {
    const double stiffness = GENERATE(4.0, 0.25, 0.1, -1.0);
    const LinearWave wave = {0.5, stiffness};
    const double h = 1e-4;
    for (const std::size_t i : {0, 1}) {
        const auto a = [&](double t) { return wave.responses(t).at(i); };
        CHECK_THAT(a(0), WithinAbs(i == 0 ? 1 : 0, 1e-15));
        CHECK_THAT((a(h) - a(-h)) / (2 * h), WithinAbs(i == 0 ? 0 : 1, 1e-7));
        CHECK_THAT((a(2 + h) - 2 * a(2) + a(2 - h)) / (h * h) + (a(2 + h) - a(2 - h)) / (2 * h),
                   WithinAbs(-stiffness * a(2), 1e-6));
    }
}

TEST_CASE("waves in the spinodal grow up to Cahn's cut-off, which is 1/xi for Landau") {
    const Fluid fluid = starred_fluid({{.density_ratio = 8}, 1, 1});
    const double middle = fluid.saturation().mid_density();
    CHECK(linear_wave(fluid, middle, 0.999 / fluid.interface_width()).growth_rate() > 0);
    CHECK(linear_wave(fluid, middle, 1.001 / fluid.interface_width()).growth_rate() < 0);
}

TEST_CASE("a droplet satisfies its equation and tends to Laplace's law") {
    const FluidChoice choice =
        GENERATE(FluidChoice{.density_ratio = 4}, FluidChoice{"van-der-waals", {}, 0.8});
    const Fluid fluid = starred_fluid({choice, 1, 1});
    const double width = fluid.interface_width();
    const Droplet droplet = exact_droplet(fluid, 8 * width);
    const double potential = fluid.eos().chemical_potential(droplet.vapour_density);
    const std::vector<double>& rho = droplet.densities;
    const double h = droplet.radii[1];
    for (std::size_t i = 10; i < 600; i += 30) {
        const double slope = (8 * (rho[i + 1] - rho[i - 1]) - rho[i + 2] + rho[i - 2]) / (12 * h);
        const double curvature =
            (16 * (rho[i + 1] + rho[i - 1]) - rho[i + 2] - rho[i - 2] - 30 * rho[i]) / (12 * h * h);
        CHECK_THAT(fluid.eos().chemical_potential(rho[i]) - curvature - slope / droplet.radii[i],
                   WithinAbs(potential, 1e-6));
    }
    CHECK_THAT(droplet.density(8 * width), WithinRel(fluid.saturation().mid_density(), 1e-10));
    CHECK_THAT(exact_droplet(fluid, 200 * width).pressure_jump,
               WithinRel(fluid.surface_tension() / (200 * width), 5e-3));
    CHECK_THROWS_AS(exact_droplet(fluid, width), NoSolution);
}
