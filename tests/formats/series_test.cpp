#include "output_files.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

constexpr const char* table = "x rho\n0 1\n1 2\n";

Values times_of_names(const std::vector<std::string>& names, const std::string& pattern) {
    const Output output;
    for (const std::string& name : names) {
        output.write(name, table);
    }
    return times_of(output.read("density = 'rho'\nfiles = '" + pattern + "'"));
}

/// One snapshot for each list of values, printed as they are given.
std::vector<Snapshot> printed(const std::vector<std::string>& rows) {
    return read_file(fmt::format("{}\n", fmt::join(rows, "\n")),
                     "axes = 'tx'\nspacing = 1\ntime_from = 'order'");
}

Rounding time_rounding(const std::vector<std::string>& times) {
    return read_file(fmt::format("t x rho\n{} 0 1\n", fmt::join(times, " 0 1\n")))
        .at(0)
        .time_rounding;
}

} // namespace

TEST_CASE("The step is the one number in which names differ, in numeric order") {
    CHECK(times_of_names({"c0_1000.dat", "c0_200.dat", "c0_30.dat"}, "*.dat") ==
          Values{30, 200, 1000});
    CHECK(times_of_names({"t0.5.csv", "t0.25.csv", "t10.csv"}, "t*") == Values{0.25, 0.5, 10});
    CHECK(times_of_names({"r1.0020.d", "r1.0100.d"}, "r1.*.d") == Values{20, 100});
    CHECK(times_of_names({"s_1200", "s_1300"}, "s_1*00") == Values{1200, 1300});
    CHECK(times_of_names({"1e-05/r", "0.1/r"}, "*/r") == Values{1e-5, 0.1});
    CHECK(times_of_names({"5/r_5", "10/r_10"}, "*/r_*") == Values{5, 10});
    CHECK(times_of_names({"a [1]/r-7", "a [1]/r-8", "a [1]/.r-9"}, "a [1]/*") == Values{7, 8});
    CHECK(times_of_names({"run2.dat"}, "run2.dat") == Values{0});
    CHECK(times_of_names({"run2.dat"}, "run*.dat") == Values{2});
}

TEST_CASE("Times that are unknown or repeat are refused") {
    CHECK_THROWS_WITH(times_of_names({"r_1", "r_2", "r_final"}, "r_*"), mentions("unknown"));
    CHECK_THROWS_WITH(times_of_names({"r_1_5", "r_2_6"}, "r_*"), mentions("unknown"));
    CHECK_THROWS_WITH(times_of_names({"r_1", "r_01", "r_2"}, "r_*"), mentions("time 1 repeats"));
    CHECK_THROWS_WITH(times_of_names({"r_1"}, "s_*"), mentions("s_*: no file matches"));
}

TEST_CASE("A note and a name that give different times need a choice") {
    const Output output;
    output.write("r_1", std::string("# t = 0.25\n") + table);
    output.write("r_2", std::string("# t = 0.50\n") + table);
    const std::string keys = "files = 'r_*'\ndensity = 'rho'\n";
    CHECK_THROWS_WITH(output.read(keys), mentions("time_from"));
    CHECK(times_of(output.read(keys + "time_from = 'name'")) == Values{1, 2});
    CHECK(times_of(output.read(keys + "time_from = 'file'")) == Values{0.25, 0.5});
    CHECK(times_of(output.read(keys + "time_scale = 0.25")) == Values{0.25, 0.5});
}

TEST_CASE("A last file that is shorter than the others is refused") {
    const Output output;
    output.write("r_1", std::string(table) + "2 3\n");
    output.write("r_2", table);
    CHECK_THROWS_WITH(output.read("files = 'r_*'\ndensity = 'rho'"), mentions("r_2: at time 2"));
}

TEST_CASE("Velocity may lie in other files, and everything is scaled") {
    const Output output;
    for (const std::string step : {"0", "10"}) {
        output.write("rho_" + step, "1 2\n");
        output.write("ux_" + step, "3 " + step + "\n");
        output.write("uy_" + step, "5 6\n");
    }
    const std::string keys = "files = 'rho_*'\nspacing = 2\nlength_scale = 3\ntime_scale = 0.5\n"
                             "density_scale = 10\nvelocity_scale = 2\nvelocity_files = ";
    const Snapshot last = output.read(keys + "['ux_*', 'uy_*']").at(1);
    CHECK(last.time == 5);
    CHECK(last.grid.axes[0] == Values{0, 6});
    CHECK(last.density == Values{10, 20});
    CHECK(last.velocity == std::array<Values, 3>{{{6, 20}, {10, 12}, {}}});
    CHECK(output.read(keys + "['', 'uy_*']").at(0).velocity ==
          std::array<Values, 3>{{{}, {10, 12}, {}}});
    CHECK_THROWS_WITH(output.read(keys + "'ux_0*'"), mentions("rho_10: there is no velocity file"));
    output.write("ux_10", "1 2 3\n");
    CHECK_THROWS_WITH(output.read(keys + "'ux_*'"), mentions("not the density's"));
}

TEST_CASE("Reading stops when the sink has had enough, and tells which files it opens") {
    const Output output;
    output.write("r_1", table);
    output.write("r_2", "x rho\n0 1\n1 bad\n2 3\n");
    int calls = 0;
    std::vector<std::string> opened;
    read_snapshots(
        {"r_*", "rho"}, output.path(), [&](const Snapshot&) { return ++calls, Next::enough; },
        [&](const std::filesystem::path& file) { opened.push_back(file.filename()); });
    CHECK(calls == 1);
    CHECK(opened == std::vector<std::string>{"r_1", "r_2"});
}

TEST_CASE("The stated rounding covers the true error of each format, and is not far above it") {
    for (const std::string format : {"{:.4e} ", "{:.6g} ", "{:.3g} ", "{:.4f} ", "{:.2f} "}) {
        Values exact;
        std::string row;
        for (int i = 0; i < 400; ++i) {
            exact.push_back(0.05 + 2 / (1 + std::exp((200 - i) / 37.0)));
            row += fmt::format(fmt::runtime(format), exact.back());
        }
        const Snapshot snapshot = printed({row}).at(0);
        double worst = 0;
        for (std::size_t i = 0; i < exact.size(); ++i) {
            worst = std::max(worst, std::abs(snapshot.density[i] - exact[i]) /
                                        snapshot.density_rounding.of(snapshot.density[i]));
        }
        INFO(format);
        CHECK(worst <= 1);
        CHECK(worst > 0.7);
    }
}

TEST_CASE("Round values do not look badly rounded") {
    CHECK(printed({"1 0.178037 0.5 0.25 0.75"}).at(0).density_rounding.of(1) < 1e-5);
    CHECK(printed({"1 1 2 2 2"}).at(0).density_rounding.of(1) < 1e-5);
    const auto run = printed({"1 1.2 1.4 1.6 2", "1.01234567 1.2 1.4 1.6 2"});
    CHECK(run.at(0).density_rounding.of(1) < 1e-8);
    CHECK(printed({"1.00 1.00 2.00"}).at(0).density_rounding.of(1) == 0.005);
    // A finer first snapshot says nothing of the later ones.
    CHECK(printed({"1.01234567 1.2 1.4 1.6 2", "1 1.2 1.4 1.6 2"}).at(1).density_rounding.of(1) ==
          0.05);
}

TEST_CASE("Steps are exact, and printed times are as coarse as they are") {
    CHECK(time_rounding({"0", "33", "67", "100"}).of(100) == 0);
    CHECK(time_rounding({"0.0E+00", "1.0E+03", "2.0E+03", "3.0E+03"}).of(3000) == 0);
    CHECK(time_rounding({"0", "0.5", "1", "1.5", "2"}).of(2) < 2e-5);
    CHECK(time_rounding({"0.00", "0.33", "0.67", "1.00"}).of(1) == 0.005);
}

TEST_CASE("Bad keys of [output] are refused with their line") {
    const auto parse = [](const std::string& line) {
        return parse_output_spec(TomlTable::parse("files = 'a'\n" + line, "run.toml"));
    };
    for (const std::string line :
         {"time_scale = 0", "length_scale = -1", "ghost_layers = -1", "ghost_layers = 0.5",
          "spacing = 0", "axes = 'xx'", "axes = 'ij'", "time_from = 'step'", "densty = 'a'",
          "velocity = [1, 2, 3, 4]", "density = ['a', 'b']", "time_from = 'name'\ntime = 't'"}) {
        CHECK_THROWS_WITH(parse(line), mentions("run.toml:2:"));
    }
}
