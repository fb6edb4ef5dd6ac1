#include "problems.hpp"
#include "support/catch.hpp"
#include "wagner/driver.hpp"
#include "wagner/plain_d1q3.hpp"

#include "phasecheck/base/input_error.hpp"

using namespace phasecheck;
using namespace phasecheck::wagner::testing;

namespace {

Problem short_run() {
    return followed_front(landau(8, 0.9, 1), 5, 2);
}

Next more(const Snapshot& /*snapshot*/) {
    return Next::more;
}

double setting(const SolveRecord& record, const std::string& name) {
    return std::get<double>(record.settings.at(name));
}

} // namespace

TEST_CASE("the first snapshot is the given fields") {
    const Problem problem = followed_front(landau(8, 0.9, 1), 5, 1, 0, GENERATE(1, 2));
    const Snapshot first = snapshots_of(problem, {.plain_kernel = problem.dimensions() == 1})[0];
    CHECK(first.time == 0);
    CHECK(first.grid.axes == problem.initial.grid.axes);
    std::vector<double> density = problem.initial.density;
    for (std::size_t y = 0; y < first.grid.count(1); ++y) {
        density[first.grid.index(0, y)] = problem.boundaries[0].density;
    }
    CHECK(largest_difference(first.density, density) < 1e-13);
    for (const int axis : {0, 1, 2}) {
        CHECK(largest_difference(first.velocity[axis], problem.initial.velocity[axis]) < 1e-12);
    }
}

TEST_CASE("snapshots come at the nearest steps, and do not change the solution") {
    Problem problem = short_run();
    const Snapshot undisturbed = snapshots_of(problem).back();
    const SolveRecord record = make_wagner_solver()->solve(problem, more, {});
    problem.output_times = even_times(problem.output_times.back(), 97);
    const std::vector<Snapshot> run = snapshots_of(problem);
    REQUIRE(run.size() == problem.output_times.size());
    for (std::size_t i = 0; i < run.size(); ++i) {
        CHECK_THAT(run[i].time,
                   WithinAbs(problem.output_times[i], setting(record, "time_step") * 0.5000001));
    }
    CHECK(run.back().density == undisturbed.density);
}

TEST_CASE("output times that share a step share a snapshot") {
    Problem problem = short_run();
    problem.output_times = {0, 1e-9, 1, 1 + 1e-9};
    CHECK(snapshots_of(problem).size() == 2);
}

TEST_CASE("the solution does not depend on the units") {
    const Problem starred = short_run();
    constexpr double density = 37;
    constexpr double length = 2e-9;
    constexpr double time = 3e-12;
    Problem scaled = starred;
    scaled.fluid = starred.fluid.rescaled(density, length, time);
    scaled.spacing *= length;
    scaled.boundaries[0].density *= density;
    scaled.aids = {7 * scaled.fluid.interface_width(), 7 * scaled.fluid.interface_width(), true};
    const auto scale = [](std::vector<double>& values, double factor) {
        for (double& value : values) {
            value *= factor;
        }
    };
    scale(scaled.initial.grid.axes[0], length);
    scale(scaled.initial.density, density);
    scale(scaled.initial.velocity[0], length / time);
    scale(scaled.output_times, time);

    const Snapshot expected = snapshots_of(starred).back();
    Snapshot found = snapshots_of(scaled).back();
    scale(found.grid.axes[0], 1 / length);
    scale(found.density, 1 / density);
    scale(found.velocity[0], time / length);
    CHECK_THAT(found.time / time, WithinRel(expected.time, 1e-12));
    CHECK(largest_difference(found.grid.axes[0], expected.grid.axes[0]) < 1e-9);
    CHECK(largest_difference(found.density, expected.density) < 1e-9);
    CHECK(largest_difference(found.velocity[0], expected.velocity[0]) < 1e-9);
}

TEST_CASE("refinement holds the lattice's kappa and tau") {
    const Condition condition =
        GENERATE(landau(2, 0.97, 0.025), landau(2, 0.97, 6.4),
                 Condition{{.eos = "peng-robinson", .temperature = 0.8}, 0.97, 0.1});
    const auto record_at = [&](double resolution) {
        return make_wagner_solver()->solve(followed_front(condition, resolution, 1),
                                           [](const Snapshot&) { return Next::enough; }, {});
    };
    const SolveRecord coarse = record_at(5);
    const SolveRecord fine = record_at(20);
    CHECK_THAT(setting(fine, "tau"), WithinRel(setting(coarse, "tau"), 1e-9));
    CHECK_THAT(setting(fine, "lattice_kappa"), WithinRel(setting(coarse, "lattice_kappa"), 1e-9));
    CHECK_THAT(16 * setting(fine, "time_step"), WithinRel(setting(coarse, "time_step"), 1e-9));
    CHECK(fine.site_updates == 0.0);
}

TEST_CASE("the record says what ran") {
    Problem problem = short_run();
    const auto solver = make_wagner_solver();
    const SolveRecord usual = solver->solve(problem, more, {});
    CHECK(usual.site_updates == solver->estimate_site_updates(problem));
    CHECK(usual.settings.at("lattice") == Value(std::string("D1Q3")));
    CHECK(usual.settings.at("filter") == Value(true));
    CHECK(usual.settings.at("bulk_damping") == Value(true));
    CHECK(usual.settings.at("vector_target") != Value(std::string("plain")));

    problem.aids.reset();
    problem.output_times = {0, 1};
    const auto other = make_wagner_solver({WagnerLattice::d2q9, false, true, true});
    const SolveRecord record = other->solve(problem, more, {});
    CHECK(record.settings.at("lattice") == Value(std::string("D2Q9")));
    CHECK(record.settings.at("filter") == Value(false));
    CHECK(record.settings.at("bulk_damping") == Value(false));
    CHECK(record.settings.at("vector_target") == Value(std::string("plain")));
    CHECK(other->fingerprint() != solver->fingerprint());
}

TEST_CASE("the stop flag interrupts a run") {
    std::atomic<bool> stop = false;
    const auto raise = [&](const Snapshot&) {
        stop = true;
        return Next::more;
    };
    CHECK_THROWS_AS(make_wagner_solver()->solve(short_run(), raise, {.stop = &stop}), Interrupted);
}

TEST_CASE("a divergence says when, where and what to try") {
    const Problem problem = followed_front(landau(8, 0.9, 1e-4), 5, 4);
    CHECK_THROWS_AS(snapshots_of(problem, {.filter = false}), SolverError);
    CHECK_THROWS_WITH(snapshots_of(problem, {.filter = false}),
                      mentions("diverged at t = ") && mentions("first at x = ") &&
                          mentions("try the filter") && !mentions("nan"));
}

TEST_CASE("a malformed problem is refused with its cause") {
    Problem problem = short_run();
    std::string cause;
    SECTION("a negative density") {
        problem.initial.density[3] = -1;
        cause = "initial density";
    }
    SECTION("a velocity of NaN") {
        problem.initial.velocity[0][3] = NAN;
        cause = "initial velocity";
    }
    SECTION("an open end with no density") {
        problem.boundaries[0].density = 0;
        cause = "open end";
    }
    SECTION("another spacing than the grid's") {
        problem.spacing *= 2;
        cause = "one spacing apart";
    }
    SECTION("one periodic end") {
        problem.boundaries[1].kind = BoundaryKind::periodic;
        cause = "both ends periodic";
    }
    SECTION("descending times") {
        problem.output_times = {0, 2, 1};
        cause = "output times";
    }
    SECTION("another stress") {
        problem.fluid = problem.fluid.with_viscosity({1, {StressForm::four_thirds}});
        cause = "stress 2nu";
    }
    CHECK_THROWS_AS(snapshots_of(problem), InputError);
    CHECK_THROWS_WITH(snapshots_of(problem), mentions(cause));
}

TEST_CASE("the driver runs a kernel with other physics") {
    struct Marked : wagner::D1Q3Physics {
        static double velocity(const wagner::Site& /*site*/) { return 0; }
    };
    const auto solver = wagner::make_solver({}, [](const wagner::Model& model) {
        return std::make_unique<wagner::PlainD1Q3<Marked>>(model);
    });
    const Problem problem = short_run();
    std::vector<double> velocity;
    const auto keep = [&](const Snapshot& snapshot) {
        velocity = snapshot.velocity[0];
        return Next::enough;
    };
    solver->solve(problem, keep, {});
    CHECK(velocity == std::vector<double>(problem.initial.grid.size()));
}
