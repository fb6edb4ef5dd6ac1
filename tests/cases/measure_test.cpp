// The fields are formulas, and the expected values are their integrals and roots, worked by hand.

#include "catalogue/one_component/temperature.hpp"
#include "measure/change.hpp"
#include "measure/front_flow.hpp"
#include "measure/fronts.hpp"
#include "measure/gradient.hpp"
#include "measure/line.hpp"
#include "measure/precision.hpp"
#include "measure/totals.hpp"
#include "phasecheck/reference/errors.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <numbers>
#include <random>

using namespace phasecheck;

namespace {

Snapshot field_of(const std::function<double(double, double)>& density, const Grid& grid) {
    Snapshot snapshot = {0, grid};
    for (const double y : grid.axes[1]) {
        for (const double x : grid.axes[0]) {
            snapshot.density.push_back(density(x, y));
        }
    }
    return snapshot;
}

/// From 1 to 8, on 160 nodes that are a quarter apart.
Snapshot tanh_front(double position, double origin = 0) {
    return field_of([&](double x, double) { return 4.5 + 3.5 * std::tanh(x - position); },
                    uniform_grid(160, 1, 0.25, origin));
}

} // namespace

TEST_CASE("a field is flattened along the axis on which it varies") {
    const Line line = flatten(field_of([](double x, double y) { return 1 + y + 0.01 * (x - 2); },
                                       uniform_grid(9, 12, 0.5)));
    REQUIRE(line.x.size() == 12);
    CHECK_THAT(line.density[4], WithinRel(3, 1e-14));
    CHECK_THAT(line.unevenness, WithinRel(0.02, 1e-10));
    CHECK_THAT(line.period, WithinRel(6, 1e-14));
    CHECK_FALSE(line.ends_join);
}

TEST_CASE("a last node that repeats the first is left out") {
    const Line line =
        flatten(field_of([](double x, double) { return 2 + std::sin(std::numbers::pi * x / 8); },
                         uniform_grid(17, 1, 1)));
    CHECK(line.x.size() == 16);
    CHECK(line.period == 16);
    CHECK(line.ends_join);
}

TEST_CASE("derivatives are exact for sixth powers on any grid") {
    const std::vector<double> x = {0, 0.1, 0.3, 0.4, 0.7, 0.8, 1, 1.3, 1.4};
    const auto slopes = derivative(x, column(x, 0, [](double at) { return std::pow(at, 6); }));
    for (std::size_t i = 0; i < x.size(); ++i) {
        CHECK_THAT(slopes[i], WithinAbs(6 * std::pow(x[i], 5), 1e-11));
    }
}

TEST_CASE("totals count the end nodes by their rule") {
    const Snapshot plane =
        field_of([](double x, double y) { return 3 * x + 4 * y; }, uniform_grid(10, 8, 0.5));
    const auto volume = [&](EndRule rule) {
        return volume_of(integration_widths(plane.grid, rule));
    };
    CHECK(volume(EndRule::whole) == 5 * 4);
    CHECK(volume(EndRule::half) == 4.5 * 3.5);
    CHECK(volume(EndRule::excluded) == 4 * 3);
    CHECK_THAT(gradient_energy(plane, density_field), WithinRel(25 * 5 * 4, 1e-12));
}

TEST_CASE("a zigzag is measured only if it lasts, and is more than rounding") {
    const auto with_zigzag = [](std::size_t nodes) {
        Snapshot snapshot = tanh_front(20);
        for (std::size_t i = 0; i < nodes; ++i) {
            snapshot.density[i] += i % 2 == 0 ? 1e-3 : -1e-3;
        }
        return snapshot;
    };
    CHECK_THAT(find_checkerboard(with_zigzag(30), 0).density, WithinRel(1e-3, 2e-3));
    CHECK(find_checkerboard(with_zigzag(10), 0).density < 1e-6);
    Snapshot rounded = with_zigzag(30);
    rounded.density_rounding.absolute = 1.01e-3;
    CHECK(find_checkerboard(rounded, 0).density == 0);
}

TEST_CASE("the uncertainty of a crossing covers interpolation and rounding") {
    std::mt19937 random(17);
    std::uniform_real_distribution<double> unit;
    for (int trial = 0; trial < 300; ++trial) {
        const double position = 20 + unit(random);
        Snapshot snapshot = tanh_front(position);
        const double last_place = std::pow(10, -2 - trial % 8);
        for (double& density : snapshot.density) {
            density = last_place * std::round(density / last_place);
        }
        snapshot.density_rounding.absolute = last_place / 2;
        const Crossing crossing = find_crossings(flatten(snapshot), 4.5).at(0);
        CAPTURE(position, last_place);
        CHECK(std::abs(crossing.position - position) <=
              crossing.rounding_error + std::abs(crossing.position - crossing.rough_position));
    }
}

TEST_CASE("a slab is measured and followed across a periodic edge") {
    std::vector<FrontSample> samples;
    for (const double centre : {24.0, 29.0, 34.0}) {
        const auto slab = [&](double x, double) {
            return 4.5 + 3.5 * std::tanh(9 - std::abs(std::remainder(x - centre, 40)));
        };
        samples.push_back(
            sample_fronts(flatten(field_of(slab, uniform_grid(160, 1, 0.25))), 4.5, nullptr));
    }
    REQUIRE(fronts_persist(samples, 0));
    CHECK_THAT(track(samples, 0, -1).back(), WithinAbs(43, 1e-6));
    CHECK_THAT(samples.back().vapour.extent, WithinAbs(11, 1e-6));
    CHECK_THAT(samples.back().vapour.density, WithinAbs(1, 1e-5));
    CHECK_THAT(samples.back().liquid.density, WithinAbs(8, 1e-4));
}

TEST_CASE("the change of a shifted front is the mass that it sweeps, wherever the grid lies") {
    for (const double origin : {0.0, 3.0, -2.1}) {
        const FieldChange change = change_between(tanh_front(20), tanh_front(22, origin), 1);
        CHECK_THAT(change.size, WithinRel(14, 1e-6));
        CHECK_THAT(change.mass, WithinRel(-14, 1e-6));
        CHECK_THAT(change.shift[0], WithinRel(14, 1e-6));
    }
    const Snapshot front = tanh_front(20);
    CHECK_THAT(total_variation(front, density_field), WithinRel(14, 1e-12));
}

TEST_CASE("the velocity in a front is set against its mass flux") {
    for (const double factor : {1.0, 1.2}) {
        FrontFlow flow(5, 5);
        for (int step = 0; step < 8; ++step) {
            Snapshot snapshot = tanh_front(15 + 0.1 * step);
            for (const double density : snapshot.density) {
                snapshot.velocity[0].push_back(factor * (0.1 - 0.8 / density));
            }
            const Line line = flatten(snapshot);
            flow.observe(line, find_crossings(line, 4.5));
        }
        const std::vector<FlowLayer> layers = flow.layers(0, {1, 0.1, 0.8});
        CHECK_THAT(largest_departure(layers).value, WithinAbs((factor - 1) * 0.7, 1e-3));
        if (factor != 1) {
            const SlipFit fit = fit_velocity_slip(layers, 0.8).value_or(SlipFit());
            CHECK(fit.slip == VelocitySlip::scale);
            CHECK_THAT(fit.factor, WithinRel(factor, 1e-6));
        }
    }
}

TEST_CASE("floats show as such, unless they were written with too few digits") {
    Snapshot snapshot = tanh_front(20.1);
    CHECK_FALSE(shows_single_precision(snapshot));
    for (double& density : snapshot.density) {
        density = static_cast<float>(density);
    }
    CHECK(shows_single_precision(snapshot));
    snapshot.density_rounding.relative = 5e-6;
    CHECK_FALSE(shows_single_precision(snapshot));
}

TEST_CASE("a temperature is found near either end of its range") {
    // The Landau fluid's liquid has ρ/ρ_c = 1 + √(1 − T/T_c).
    const auto liquid = [](double temperature) { return 1 + std::sqrt(1 - temperature); };
    for (const double temperature : {1e-4, 0.4, 0.85, 1 - 1e-6}) {
        CHECK_THAT(temperature_where(liquid, liquid(temperature)), WithinRel(temperature, 1e-9));
    }
    CHECK_THROWS_AS(temperature_where(liquid, 2.1), NumericalError);
}
