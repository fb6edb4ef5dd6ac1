#include "problems.hpp"
#include "support/catch.hpp"
#include "wagner/plain_d1q3.hpp"
#include "wagner/plain_d2q9.hpp"
#include "wagner/vector_kernels.hpp"

#include "phasecheck/reference/fluid_catalogue.hpp"

#include <hwy/targets.h>

#include <random>

using namespace phasecheck;
using namespace phasecheck::wagner;
using testing::largest_difference;

namespace {

constexpr auto periodic = BoundaryKind::periodic;
constexpr auto wall = BoundaryKind::wall;
constexpr auto open = BoundaryKind::open;

Ends any_ends() {
    return GENERATE(Ends{periodic, periodic}, Ends{wall, wall}, Ends{open, wall}, Ends{wall, open},
                    Ends{open, open});
}

/// Bit 0 of `variant` tabulates μ, and bit 1 lets τ vary.
Model lattice_model(std::ptrdiff_t nx, std::ptrdiff_t ny, Ends ends, int variant) {
    const EquationOfStatePtr eos =
        variant % 2 == 0
            ? make_landau(0.5, 1, 0.01)
            : make_reduced_equation_of_state("van-der-waals", 0.9)->rescaled(0.6, 0.005);
    const RelaxationTime tau =
        variant / 2 == 0 ? RelaxationTime{0.8} : RelaxationTime{0.6, 0.1, 0.1};
    return {nx, ny, ends, 0.1, ChemicalPotential(*eos, {0.01, 4}), tau};
}

Plane random_plane(std::mt19937& random, std::ptrdiff_t size, double lowest, double highest) {
    Plane values(size);
    std::generate(values.begin(), values.end(),
                  [&] { return std::uniform_real_distribution(lowest, highest)(random); });
    return values;
}

/// Takes a kernel through everything that it can do, from rough random fields.
Fields exercise(Kernel& kernel, const Model& model, bool flat = false) {
    std::mt19937 random(7);
    const std::ptrdiff_t size = model.nx * model.ny;
    kernel.set_damping(
        {random_plane(random, model.nx, 0.5, 1), random_plane(random, model.nx, 0, 0.1)});
    Fields fields = {random_plane(random, flat ? model.nx : size, 0.7, 0.8),
                     {random_plane(random, flat ? model.nx : size, -0.02, 0.02),
                      flat ? Plane(size) : random_plane(random, size, -0.02, 0.02)}};
    for (Plane* plane : {&fields.density, &fields.velocity[0]}) {
        while (std::ssize(*plane) < size) {
            plane->push_back((*plane)[plane->size() - model.nx]);
        }
    }
    kernel.start(fields);
    kernel.advance(4);
    kernel.filter(0.3);
    kernel.advance(3);
    kernel.set_state(kernel.state());
    kernel.advance(2);
    fields = kernel.fields();
    CHECK(largest_difference(kernel.density(), fields.density) < 1e-15);
    return fields;
}

void check_same(const Fields& a, const Fields& b, double tolerance) {
    CHECK(largest_difference(a.density, b.density) <= tolerance);
    CHECK(largest_difference(a.velocity[0], b.velocity[0]) <= tolerance);
    CHECK(largest_difference(a.velocity[1], b.velocity[1]) <= tolerance);
}

void check_every_target(const Model& model, Kernel& plain,
                        std::unique_ptr<Kernel> (*make_fast)(std::int64_t, const Model&)) {
    const Fields expected = exercise(plain, model);
    const std::vector<std::int64_t> targets = vector_targets();
    REQUIRE(!targets.empty());
    for (const std::int64_t target : targets) {
        const std::unique_ptr<Kernel> fast = make_fast(target, model);
        INFO(fast->target());
        REQUIRE(fast->target() == hwy::TargetName(target));
        check_same(exercise(*fast, model), expected, 1e-13);
    }
}

} // namespace

TEST_CASE("the fast D1Q3 kernel matches the plain one on every target") {
    // The shortest grid that fills eight lanes, then every remainder.
    const int nx = GENERATE(25, 26, 27, 28, 29, 30, 31, 32, 101);
    const int variant = GENERATE(0, 1, 2, 3);
    const Model model = lattice_model(nx, 1, any_ends(), variant);
    CAPTURE(nx, variant, model.ends);
    PlainD1Q3<> plain(model);
    check_every_target(model, plain, make_d1q3_for);
}

TEST_CASE("the fast D2Q9 kernel matches the plain one on every target") {
    const int nx = GENERATE(25, 32, 45);
    const int ny = GENERATE(1, 2, 3, 8, 29); // 29 rows hold four steps of one pass
    const int variant = GENERATE(0, 3);
    const Model model = lattice_model(nx, ny, any_ends(), variant);
    CAPTURE(nx, ny, variant, model.ends);
    check_every_target(model, *make_plain_d2q9(model), [](std::int64_t target, const Model& same) {
        return make_d2q9_for(target, same, 1);
    });
}

TEST_CASE("the fast D2Q9 kernel matches the plain one on rows of several blocks") {
    const int nx = GENERATE(257, 531); // a block has up to 256 sites
    const Model model = lattice_model(nx, 3, any_ends(), 3);
    CAPTURE(nx, model.ends);
    check_every_target(model, *make_plain_d2q9(model), [](std::int64_t target, const Model& same) {
        return make_d2q9_for(target, same, 1);
    });
}

TEST_CASE("D2Q9 is D1Q3 on any flat state") {
    const int variant = GENERATE(0, 3);
    const Ends ends = any_ends();
    const Model line = lattice_model(30, 1, ends, variant);
    const Model sheet = lattice_model(30, 3, ends, variant);
    PlainD1Q3<> d1q3(line);
    const Fields expected = exercise(d1q3, line, true);
    Fields found = exercise(*make_plain_d2q9(sheet), sheet, true);
    CHECK(largest_difference(found.velocity[1], Plane(90)) < 1e-15);
    found.density.resize(30);
    found.velocity[0].resize(30);
    found.velocity[1].clear();
    check_same(found, expected, 1e-13);
}

TEST_CASE("D2Q9 gives the same bits on any number of threads") {
    const Model model = lattice_model(333, 301, {open, wall}, 3);
    const Fields alone = exercise(*make_vector_d2q9(model, 1), model);
    for (const int threads : {2, 3}) {
        check_same(exercise(*make_vector_d2q9(model, threads), model), alone, 0);
    }
}

TEST_CASE("a grid too short for the vectors still runs") {
    const Model model = lattice_model(4, 1, any_ends(), 0);
    PlainD1Q3<> plain(model);
    check_same(exercise(*make_vector_d1q3(model), model), exercise(plain, model), 1e-13);
}

TEST_CASE("the filter takes its strength off a checkerboard") {
    const Model model = lattice_model(32, 1, {periodic, periodic}, 0);
    Plane checkerboard(32);
    for (std::size_t x = 0; x < checkerboard.size(); ++x) {
        checkerboard[x] = x % 2 == 0 ? 1.25 : 0.75;
    }
    const std::unique_ptr<Kernel> kernel = make_vector_d1q3(model);
    kernel->set_state({checkerboard, checkerboard, checkerboard});
    kernel->filter(0.5);
    for (const Plane& plane : kernel->state()) {
        CHECK(plane[10] == 1.125);
        CHECK(plane[11] == 0.875);
    }
}

TEST_CASE("the table of the chemical potential follows the law at a large density ratio") {
    const std::string name = GENERATE("van-der-waals", "carnahan-starling", "peng-robinson");
    const Fluid fluid(make_reduced_equation_of_state(name, 0.55), 1);
    const Saturation& saturation = fluid.saturation();
    const ChemicalPotential table(fluid.eos(),
                                  {saturation.vapour_density / 64, saturation.liquid_density * 4});
    // A change of μ by this much changes the vapour's density by a factor e.
    const double scale = fluid.eos().sound_speed_squared(saturation.vapour_density);
    double worst = 0;
    for (int i = 0; i <= 5000; ++i) {
        const double density =
            saturation.vapour_density / 2 *
            std::pow(2.02 * saturation.liquid_density / saturation.vapour_density, i / 5000.0);
        worst = std::max(worst, std::abs(table(density) - fluid.eos().chemical_potential(density)));
    }
    CAPTURE(name);
    CHECK(worst / scale < 1e-7);
}
