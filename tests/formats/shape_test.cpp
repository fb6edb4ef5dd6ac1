// Files that hold values alone. Each value is its own index, or a formula in the test.

#include "output_files.hpp"
#include "phasecheck/formats/inspection.hpp"
#include "support/catch.hpp"

#include <cstdint>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

const Values six = {1, 2, 3, 4, 5, 6};

std::vector<Snapshot> read_3_by_2(const std::string& content, const std::string& keys = "") {
    return read_file(content, "spacing = 1\nshape = [3, 2]\n" + keys);
}

/// The layout of GNU Fortran's manual, "File format of unformatted sequential files".
template <class Marker = std::uint32_t>
std::string record(const std::string& bytes, bool big_endian = false) {
    const std::string marker = bytes_of<Marker>({static_cast<Marker>(bytes.size())}, big_endian);
    return marker + bytes + marker;
}

} // namespace

TEST_CASE("Text with one value a line takes the stated shape") {
    for (const std::string& text : ways_of_saving("1\n2\n3\n4\n5\n6\n")) {
        const Snapshot snapshot = read_3_by_2(text).at(0);
        CHECK(snapshot.density == six);
        CHECK(snapshot.grid.axes[1] == Values{0, 1});
    }
    CHECK(read_3_by_2("1\n4\n2\n5\n3\n6\n", "axes = 'xy'").at(0).density == six);
    CHECK(read_3_by_2("rho\n1\n4\n\n2\n5\n\n3\n6\n", "axes = 'xy'").at(0).density == six);
    CHECK(read_3_by_2("1 2\n3 4\n5 6\n").at(0).density == six);
    const auto stack =
        read_3_by_2("# t = 2\n0\n0\n0\n0\n0\n0\n# t = 7\n1\n2\n3\n4\n5\n6\n", "axes = 'tyx'");
    CHECK(times_of(stack) == Values{2, 7});
    CHECK(stack.at(1).density == six);
    CHECK_THROWS_WITH(read_3_by_2("1\n2\n3\n4\n5\n"),
                      mentions("needs 6 values, but the file has 5"));
    CHECK_THROWS_WITH(read_3_by_2("x rho\n0 1\n1 2\n"), mentions("remove 'shape'"));
    CHECK_THROWS_WITH(read_3_by_2("1\n", "axes = 'x'"), mentions("does not fit"));
}

TEST_CASE("A folder for each step gives the times, and columns give a vector") {
    const Output output;
    for (const std::string step : {"0", "800", "1600"}) {
        output.write(step + "/rho", "1\n2\n3\n4\n5\n6\n");
        output.write(step + "/U", "0 1 0\n0 2 0\n0 3 0\n0 4 0\n0 5 0\n0 6 0\n");
    }
    const auto snapshots =
        output.read("files = '*/rho'\nvelocity_files = '*/U'\nshape = [3, 2]\nspacing = 1");
    CHECK(times_of(snapshots) == Values{0, 800, 1600});
    CHECK(snapshots.at(2).velocity[1] == six);
}

TEST_CASE("Rows that repeat are not taken for one line") {
    std::string in_turn;
    std::string interleaved;
    const auto profile = [](int i) { return std::to_string(2 + std::tanh((i - 10) / 4.0)) + "\n"; };
    for (int i = 0; i < 60; ++i) {
        in_turn += profile(i % 20);
        interleaved += profile(i / 3);
    }
    CHECK_THROWS_WITH(read_file(in_turn, "spacing = 1"), mentions("set shape = [20, 3],"));
    CHECK_THROWS_WITH(read_file(interleaved, "spacing = 1"),
                      mentions("[20, 3] with axes = \"xy\""));
    CHECK(read_file(in_turn, "spacing = 1\nshape = [60]").at(0).grid.count(0) == 60);
    const Output output;
    CHECK(inspect_output(output.write("rho", in_turn)).grid.count(1) == 3);
}

TEST_CASE("Raw binary is read by its shape and dtype") {
    const std::string doubles = bytes_of(six);
    CHECK(read_3_by_2(doubles, "dtype = 'float64'").at(0).density == six);
    CHECK(read_3_by_2(bytes_of(six, true), "dtype = '>f8'").at(0).density == six);
    CHECK(read_3_by_2("head\n" + doubles, "dtype = 'double'\nskip_bytes = 5").at(0).density == six);
    const Snapshot single =
        read_3_by_2(bytes_of<float>({1, 4, 2, 5, 3, 6}), "dtype = 'Float32'\naxes = 'xy'").at(0);
    CHECK(single.density == six);
    CHECK(single.density_rounding.relative == 0x1p-24);
    CHECK(
        read_3_by_2(doubles + doubles, "dtype = 'f8'\naxes = 'tyx'\ntime_from = 'order'").size() ==
        2);
    CHECK_THROWS_WITH(read_file(doubles, "spacing = 1"), mentions("set 'shape'"));
    CHECK_THROWS_WITH(read_3_by_2(doubles), mentions("'dtype'"));
    CHECK_THROWS_WITH(read_3_by_2(doubles, "dtype = 'float32'"), mentions("holds 12 of float32"));
    CHECK_THROWS_WITH(read_3_by_2(doubles.substr(3), "dtype = 'f8'"), mentions("has 45 bytes"));
    CHECK_THROWS_WITH(read_3_by_2(doubles, "dtype = 'float'"), mentions("'float' is unknown"));
    CHECK_THROWS_WITH(read_3_by_2("1.0\n2.0\n3.0\n4.0\n5.0\n6.0\n", "dtype = 'f4'"),
                      mentions("remove 'dtype'"));
    CHECK_THROWS_WITH(read_file(doubles, "dtype = 'f8'\nshape = [99999, 99999]"),
                      mentions("limit"));
}

TEST_CASE("The markers of Fortran records are recognised") {
    const std::string doubles = bytes_of(six);
    const std::string sizes = record(bytes_of<int>({3, 2}));
    for (const std::string& file :
         {record(doubles), record<std::uint64_t>(doubles), record(bytes_of(six, true), true),
          sizes + record(doubles),
          sizes + record(doubles.substr(0, 24)) + record(doubles.substr(24))}) {
        CHECK(read_3_by_2(file, "dtype = 'float64'").at(0).density == six);
    }
    const std::string two = record(bytes_of(Values(6, 9))) + record(doubles);
    CHECK(read_3_by_2(two, "dtype = 'f8'\naxes = 'cyx'\ncolumns = ['p', 'rho']\ndensity = 'rho'")
              .at(0)
              .density == six);
    CHECK_THROWS_WITH(read_3_by_2(two.substr(0, 96), "dtype = 'f8'"), mentions("truncated"));
    CHECK_THROWS_WITH(read_3_by_2(record(doubles + sizes), "dtype = 'f8'"),
                      mentions("record has 64 bytes"));
}

TEST_CASE("Inspecting binary values guesses their type") {
    const Output output;
    const auto guessed = [&](const std::string& bytes) {
        const Inspection inspection = inspect_output(output.write("rho", bytes));
        CHECK(inspection.arrays.at(0).max == 6);
        return inspection.guess.dtype;
    };
    CHECK(guessed(bytes_of(six)) == "float64");
    CHECK(guessed(bytes_of<float>({1, 2, 3, 4, 5, 6})) == "float32");
    CHECK(guessed(record(bytes_of(six, true), true)) == ">float64");
}

TEST_CASE("Ghost layers are stripped along each axis apart") {
    const auto stripped = [](const std::string& layers) {
        return read_file("1 2 3\n4 5 6\n7 8 9\n",
                         "axes = 'yx'\nspacing = 1\nghost_layers = " + layers)
            .at(0)
            .density;
    };
    CHECK(stripped("[0, 1]") == Values{4, 5, 6});
    CHECK(stripped("[1, 0, 5]") == Values{2, 5, 8});
    CHECK(stripped("1") == Values{5});
    CHECK_THROWS_WITH(stripped("[0, 2]"), mentions("nothing of the 3 points along y"));
    CHECK_THROWS_WITH(stripped("[0, 0.5]"), mentions("whole numbers"));
}
