// A snapshot that stays in its files must measure as its copy in memory does. That copy is held to
// the definitions in sweep_test.cpp and row_pass_test.cpp.

#include "measure/cuts.hpp"
#include "measure/gradient.hpp"
#include "measure/kept_snapshot.hpp"
#include "measure/radial.hpp"
#include "measure/row_pass.hpp"
#include "measure/snapshot_sweep.hpp"
#include "measure/totals.hpp"
#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/output_reader.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

#include <fmt/format.h>

#include <random>

using namespace phasecheck;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

namespace {

using Counts = std::array<std::size_t, 3>;

template <class Real> std::string noise(std::size_t count, unsigned seed) {
    std::minstd_rand random(seed);
    std::vector<Real> values(count);
    std::ranges::generate(values, [&] { return 1 + static_cast<Real>(random() % 4096) / 4096; });
    return {reinterpret_cast<const char*>(values.data()), count * sizeof(Real)};
}

/// Two snapshots of noise, which any order of the axes reads as some field.
std::vector<Snapshot> unread_noise(const ScratchFolder& folder, const Counts& counts,
                                   const std::string& axes, bool single, double scale = 1) {
    const std::size_t nodes = counts[0] * counts[1] * counts[2];
    const auto bytes = single ? noise<float> : noise<double>;
    for (const unsigned step : {0, 1}) {
        folder.write(fmt::format("rho_{}.bin", step), bytes(nodes, 1 + step));
        folder.write(fmt::format("u_{}.bin", step), bytes(3 * nodes, 3 + step));
    }
    const OutputSpec spec = {.files = "rho_*.bin",
                             .density = "",
                             .velocity_scale = scale,
                             .velocity_files = {"u_*.bin"},
                             .spacing = {0.5, 2, 3},
                             .axes = axes,
                             .shape = {counts.begin(), counts.end()},
                             .dtype = single ? "float32" : "float64"};
    std::vector<Snapshot> all;
    OutputReader(spec, folder.path()).pass_unread([&](const Snapshot& snapshot) {
        all.push_back(snapshot);
        return Next::more;
    });
    return all;
}

SweepAnswers all_answers(const Snapshot& before, const Snapshot& after, int threads = 1) {
    const WorkScope work(threads);
    return sweep_snapshot(after, {.density = {.rounding = after.density_rounding},
                                  .comparison = {&before, before.density_rounding, 2},
                                  .levels = std::array{1.25, 1.5 - 1e-12, 1.5 + 1e-12},
                                  .wants_planes = true,
                                  .checkerboards = {true, true, true},
                                  .floats_suffice = true});
}

/// The sums of these values are exact. The change is summed in floats, if the files hold those.
void check_alike(const SweepAnswers& found, const SweepAnswers& expected, double tolerance) {
    CHECK(found.above == expected.above);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t field = 0; field < expected.planes.size(); ++field) {
            const auto same = [](const Summary& a, const Summary& b) {
                return a.sum == b.sum && a.lowest == b.lowest && a.highest == b.highest;
            };
            CHECK(std::ranges::equal(found.planes.at(field)->across[axis],
                                     expected.planes[field]->across[axis], same));
        }
        const auto zigzag = [&](const SweepAnswers& answers) {
            const Checkerboard own = answers.checkerboards[axis].value_or(Checkerboard{-1, -1});
            return std::pair(own.density, own.velocity);
        };
        CHECK((zigzag(found) == zigzag(expected)));
    }
    const FieldChange change = found.change.value_or(FieldChange());
    const FieldChange exact = expected.change.value_or(FieldChange());
    REQUIRE(exact.size > 0);
    CHECK_THAT(change.size, WithinRel(exact.size, tolerance));
    CHECK_THAT(change.peak, WithinRel(exact.peak, tolerance));
    CHECK_THAT(change.mass, WithinAbs(exact.mass, tolerance * exact.size));
    for (std::size_t axis = 0; axis < 3; ++axis) {
        CHECK_THAT(change.shift[axis], WithinAbs(exact.shift[axis], tolerance * exact.size / 100));
    }
}

/// One figure from each of the judges' own passes.
std::vector<double> passed_figures(const Snapshot& snapshot, int threads = 1) {
    const WorkScope work(threads);
    const Grid& grid = snapshot.grid;
    const NodeWidths widths = integration_widths(grid, EndRule::half);
    NodeDistances distances(grid, {3, 20, 50}, {20, 0, 100}, {0, 1, 2});
    distances.confine(1, 2, 25);
    const RadialProfile profile = {[](double r) { return 2 - std::tanh(r - 12); }, 1, {2, 22}};
    std::vector<double> figures = {
        total_variation(snapshot, density_field),
        gradient_energy(snapshot, density_field),
        integrals(snapshot, velocity_field(1), {widths}).at(0),
        integral_of_product(snapshot, density_field, velocity_field(2), widths),
        integral_of(snapshot, [](double rho) { return std::exp(rho); }),
        planes_of_product(snapshot, density_field, velocity_field(0)).means(1).at(5),
        motion_of(snapshot, {1, 2, 3}).energy,
        largest_speed(snapshot, {1, 2, 3}),
        distances.largest_departure(snapshot, density_field, profile),
        values_at(snapshot, velocity_field(1), {grid.size() / 3}).at(0)};
    const auto cuts = find_cuts(snapshot, density_field, 1.99);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        figures.push_back(
            values_on_plane(snapshot, density_field, axis, grid.count(axis) / 2).at(100));
        double& sum = figures.emplace_back();
        for (const Cut& cut : cuts[axis]) {
            sum += cut.values[1] *
                   static_cast<double>(grid.index(cut.first[0], cut.first[1], cut.first[2]));
        }
    }
    return figures;
}

} // namespace

TEST_CASE("a sweep of the files finds what one of memory does, in any order of the axes") {
    for (const Counts& counts : {Counts{41, 29, 37}, Counts{11, 131, 25}, Counts{301, 259, 1}}) {
        for (const std::string axes : {"zyxc", "xyzc", "cyzx"}) {
            for (const bool single : {true, false}) {
                INFO(fmt::format("{} as {}, single: {}", fmt::join(counts, " x "), axes, single));
                const ScratchFolder folder;
                const std::vector<Snapshot> files =
                    unread_noise(folder, counts, axes, single, axes == "cyzx" ? 2 : 1);
                REQUIRE(files.at(1).is_unread);
                const Snapshot before = with_values(files[0]);
                const Snapshot after = with_values(files[1]);
                const SweepAnswers expected = all_answers(before, after);
                check_alike(all_answers(files[0], files[1]), expected, single ? 1e-6 : 1e-12);
                check_alike(all_answers(files[0], after), expected, 1e-12);
                const std::vector<double> passed = passed_figures(files[1]);
                for (std::size_t i = 0; const double figure : passed_figures(after)) {
                    CHECK_THAT(passed.at(i++), WithinRel(figure, 1e-12));
                }
            }
        }
    }
}

TEST_CASE("a sweep of the files has the same bits on any threads") {
    const ScratchFolder folder;
    const std::vector<Snapshot> files = unread_noise(folder, {67, 71, 89}, "xyzc", true);
    check_alike(all_answers(files.at(0), files.at(1), 3), all_answers(files[0], files[1]), 0);
    CHECK(passed_figures(files[1], 3) == passed_figures(files[1]));
}

TEST_CASE("a large snapshot with no files is kept in a temporary one") {
    const ScratchFolder folder;
    const Snapshot large = with_values(unread_noise(folder, {64, 64, 64}, "zyxc", false).at(0));
    KeptSnapshot kept;
    kept.keep(large);
    CHECK((kept.get().is_unread && kept.get().density.empty()));
    CHECK((kept.whole().density == large.density && kept.whole().velocity == large.velocity));
}

TEST_CASE("a file that shrinks before its sweep is an error, and no field of zeros") {
    for (const char* file : {"u_0.bin", "u_1.bin", "rho_0.bin", "rho_1.bin"}) {
        const ScratchFolder folder;
        const std::vector<Snapshot> files = unread_noise(folder, {41, 29, 37}, "zyxc", true);
        std::filesystem::resize_file(folder.path() / file, 50'000);
        CHECK_THROWS_AS(all_answers(files.at(0), files.at(1)), InputError);
    }
    const ScratchFolder folder;
    const Snapshot files = unread_noise(folder, {41, 29, 37}, "zyxc", true).at(1);
    std::filesystem::resize_file(folder.path() / "rho_1.bin", 50'000);
    CHECK_THROWS_AS(values_at(files, density_field, {40'000}), InputError);
    CHECK_THROWS_AS(values_on_plane(files, density_field, 0, 0), InputError);
    CHECK_THROWS_AS(integral_of_product(files, density_field, velocity_field(0),
                                        integration_widths(files.grid, EndRule::whole)),
                    InputError);
}
