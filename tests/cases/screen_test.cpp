// The runs are made from formulas: tanh fronts, and damped sound. Whether one holds a jump is known
// from how it was made.

#include "judging/screen.hpp"
#include "phasecheck/reference/condition.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <limits>
#include <numbers>
#include <random>

using namespace phasecheck;

namespace {

using Density = std::function<double(double time, double x, double y)>;

const Situation& landau() {
    static const Situation situation = {
        std::make_shared<KortewegModel>(starred_fluid({{.density_ratio = 8}, 1, 1}))};
    return situation;
}

/// From the vapour's 1 to the liquid's 8.
double front(double depth) {
    return 4.5 + 3.5 * std::tanh(depth / 1.6);
}

Snapshot snapshot_of(const Density& density, double time, const Grid& grid) {
    Snapshot snapshot = {time, grid};
    for (const double y : grid.axes[1]) {
        for (const double x : grid.axes[0]) {
            snapshot.density.push_back(density(time, x, y));
        }
    }
    return snapshot;
}

Snapshot front_at(double time, double position) {
    return snapshot_of([&](double, double x, double) { return front(x - position); }, time,
                       uniform_grid(100, 1, 0.4));
}

std::vector<double> steps(std::size_t count) {
    std::vector<double> times(count);
    for (std::size_t i = 0; i < count; ++i) {
        times[i] = static_cast<double>(i);
    }
    return times;
}

std::string jump_in(const Density& density, const std::vector<double>& times = steps(24),
                    const Grid& grid = uniform_grid(100, 1, 0.4)) {
    Screen screen(landau());
    for (const double time : times) {
        screen.admit(snapshot_of(density, time, grid));
    }
    return screen.jump();
}

auto names_interval(int start) {
    return mentions("between t = " + std::to_string(start) +
                    " and t = " + std::to_string(start + 1) + ",");
}

} // namespace

TEST_CASE("a snapshot that is not sound is refused, with the place") {
    const auto refuses = [](const std::function<void(Snapshot&)>& spoil, const std::string& why) {
        Screen screen(landau());
        screen.admit(front_at(0, 20));
        Snapshot snapshot = front_at(1, 20);
        spoil(snapshot);
        CHECK_THROWS_WITH(screen.admit(snapshot), mentions(why));
    };
    const double infinity = std::numeric_limits<double>::infinity();
    refuses([](Snapshot& s) { s.time = 0; }, "follows one at t = 0");
    refuses([](Snapshot& s) { s.density[5] = -1; }, "is -1 at t = 1, x = 2: the run has blown up");
    refuses([](Snapshot& s) { s.density[0] = 0; }, "ghost_layers");
    refuses([&](Snapshot& s) { s.velocity[1].assign(100, infinity); }, "the velocity is inf");
    refuses([](Snapshot& s) { s.velocity[0].resize(99); }, "do not fill their grid");
    refuses([](Snapshot& s) { s.grid.axes[0][7] = 0; }, "do not ascend");
    refuses([](Snapshot& s) { s.grid.axes[0].resize(7); }, "fewer than 8 nodes");
}

TEST_CASE("the screen notices fields that never change, or that leave the fluid's range") {
    Screen screen(landau());
    screen.admit(front_at(0, 20));
    screen.admit(front_at(1, 20));
    CHECK(screen.frozen());
    CHECK(screen.excursion().empty());
    Snapshot wild = front_at(2, 20);
    wild.density[90] = 12.1;
    screen.admit(wild);
    CHECK_FALSE(screen.frozen());
    CHECK_THAT(screen.excursion(), mentions("the density is 12.1 at t = 2, x = 36"));
}

TEST_CASE("values from a single-precision solver are rounded, however they were written") {
    Situation situation = landau();
    CHECK(Screen(situation).admit(front_at(0, 20)).density_rounding.relative == 0);
    situation.precision = Precision::single_precision;
    CHECK(Screen(situation).admit(front_at(0, 20)).density_rounding.relative ==
          std::numeric_limits<float>::epsilon() / 2);
}

TEST_CASE("a moving front that leaps is found wherever it does") {
    for (int last = 0; last < 23; ++last) {
        // The front travels 0.4 between snapshots, so a leap of −0.8 only reverses that.
        for (const double leap : {-1.5, -0.8, -0.2, 0.2, 1.5}) {
            const bool at_an_end = last == 0 || last > 20;
            if ((at_an_end && std::abs(leap) < 1) || (last == 0 && leap > 0)) {
                continue; // a front may start fast, or stop
            }
            CAPTURE(last, leap);
            CHECK_THAT(jump_in([&](double t, double x, double) {
                           return front(x - 12 - 0.4 * t - (t > last ? leap : 0));
                       }),
                       names_interval(last));
        }
    }
}

TEST_CASE("jumps of other kinds are found") {
    const auto slab = [](double x, double centre) {
        return front(8 - std::abs(std::remainder(x - centre, 40)));
    };
    // A slab at rest shifts; its vapour changes by 1%; a carried one goes back by two snapshots.
    CHECK_THAT(jump_in([&](double t, double x, double) { return slab(x, t > 6 ? 20.1 : 20); }),
               names_interval(6));
    CHECK_THAT(
        jump_in([&](double t, double x, double) { return slab(x, 20) + (t > 6 ? 0.01 : 0); }),
        names_interval(6));
    CHECK_THAT(jump_in([&](double t, double x, double) { return slab(x, t > 9 ? t - 2 : t); }),
               names_interval(9));
    // One snapshot, and then two, are from elsewhere.
    for (const double end : {6, 7}) {
        CHECK_THAT(jump_in([&](double t, double x, double) {
                       return front(x - 12 - 0.4 * t + (t > 5 && t <= end ? 1.5 : 0));
                   }),
                   names_interval(5));
    }
    // A faint wave changes its phase, and a drop its radius.
    CHECK_THAT(jump_in([](double t, double x, double) {
                   return 1 + 1e-3 * std::cos(std::numbers::pi * x / 20) *
                                  std::cos(0.2 * t + (t > 11 ? 3 : 0));
               }),
               names_interval(11));
    CHECK_THAT(jump_in([](double t, double x,
                          double y) { return front((t > 3 ? 8 : 9) - std::hypot(x - 16, y - 16)); },
                       steps(10), uniform_grid(32, 32, 1)),
               names_interval(3));
}

TEST_CASE("a jump in the velocity alone is found") {
    for (const double factor : {1.0, 0.7}) {
        Screen screen(landau());
        for (const double time : steps(20)) {
            Snapshot shear =
                snapshot_of([](double, double, double) { return 1; }, time, uniform_grid(32, 1, 1));
            for (const double x : shear.grid.axes[0]) {
                shear.velocity[1].push_back(0.01 * (time > 8 ? factor : 1) *
                                            std::exp(-0.05 * time) * std::sin(x / 5));
            }
            screen.admit(shear);
        }
        CHECK(screen.jump().empty() == (factor == 1));
    }
}

TEST_CASE("ringing and transients are no jump, however they are sampled") {
    std::mt19937 random(3);
    std::uniform_real_distribution<double> unit;
    const auto decades = [&](double low, double high) {
        return low * std::pow(high / low, unit(random));
    };
    for (int trial = 0; trial < 600; ++trial) {
        // Even, uneven, ever sparser, with one gap, and with a short last interval.
        std::vector<double> times = {0};
        const int count = 5 + trial % 17;
        for (int i = 1; i < count; ++i) {
            const std::array<double, 5> lengths = {1, decades(0.1, 3), 0.01 * std::pow(1.4, i),
                                                   i == count / 2 ? 9.3 : 1,
                                                   i == count - 1 ? unit(random) : 1};
            times.push_back(times.back() + lengths.at(trial % 5));
        }
        const double speed = trial % 2 == 0 ? 0 : decades(0.003, 0.3);
        const double frequency = decades(0.3, 100);
        const double phase = 7 * unit(random);
        const double damping = decades(0.01, 3);
        const double ringing = decades(1e-4, 0.03);
        const double relaxation = decades(0.02, 5);
        CAPTURE(trial);
        CHECK(jump_in(
                  [&](double t, double x, double) {
                      const double start = std::exp(-t / relaxation);
                      const double sound = ringing * std::exp(-damping * t) *
                                           std::cos(frequency * t + phase) * std::sin(x / 25);
                      return front((x - 14 - speed * t + start) / (1 + start / 2)) * (1 + sound);
                  },
                  times)
                  .empty());
    }
}

TEST_CASE("several waves that ring for long are no jump, though they cancel now and then") {
    std::mt19937 random(5);
    std::uniform_real_distribution<double> unit;
    for (int trial = 0; trial < 40; ++trial) {
        std::vector<std::array<double, 2>> waves(2 + trial % 4);
        for (auto& wave : waves) {
            wave = {60 * unit(random), 7 * unit(random)};
        }
        const auto ringing = [&](double t, double x, double) {
            double sound = 0;
            double wavenumber = 0.04;
            for (const auto& [frequency, phase] : waves) {
                sound += 0.01 * std::cos(frequency * t + phase) * std::sin(wavenumber * x);
                wavenumber += 0.08;
            }
            return front(x - 20) * (1 + sound);
        };
        CAPTURE(trial);
        CHECK(jump_in(ringing, steps(400), uniform_grid(40, 1, 1)).empty());
    }
}

TEST_CASE("a grid that follows the front, or changes, makes no jump and hides none") {
    for (const double leap : {0.0, -1.0}) {
        Screen screen(landau());
        for (const double time : steps(30)) {
            const double position = 20 + 0.07 * time + (time > 21 ? leap : 0);
            const double spacing = time > 10 ? 0.3 : 0.4;
            const double origin = spacing * std::floor((position - 15) / spacing);
            screen.admit(snapshot_of([&](double, double x, double) { return front(x - position); },
                                     time, uniform_grid(100, 1, spacing, origin)));
        }
        CHECK_THAT(screen.jump(), mentions(leap == 0 ? "" : "between t = 21 and"));
        CHECK(screen.jump().empty() == (leap == 0));
    }
}

TEST_CASE("phases may separate, merge or vanish between two snapshots") {
    CHECK(jump_in([](double t, double x, double) {
              return t > 5 ? front(10 - std::abs(x - 20)) : 4.5 + 1e-6 * t * std::cos(x);
          }).empty());
    CHECK(jump_in([](double t, double x, double) {
              return t > 5 ? front(10 - std::abs(x - 20))
                           : front(5 - std::abs(std::abs(x - 20) - 9));
          }).empty());
    CHECK(jump_in([](double t, double x, double) {
              return t > 5 ? 1 : front(4 - 0.01 * t - std::abs(x - 20));
          }).empty());
}
