#include "output_files.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

/// As NumPy's description of the format has it: magic, version, length, dictionary, data.
std::string npy(const std::string& shape, const Values& values, bool fortran_order = false,
                const std::string& type = "'<f8'") {
    const std::string header = "{'descr': " + type +
                               ", 'fortran_order': " + (fortran_order ? "True" : "False") +
                               ", 'shape': (" + shape + "), }\n";
    return std::string("\x93NUMPY\x01\x00", 8) + static_cast<char>(header.size()) + '\0' + header +
           bytes_of(values);
}

std::vector<Snapshot> read_as(const std::string& content, const std::string& axes,
                              const std::string& keys = "") {
    return read_file(content, "spacing = 1\ntime_from = 'order'\naxes = '" + axes + "'\n" + keys);
}

} // namespace

TEST_CASE("The axes of a .npy follow its indices, in C and in Fortran order") {
    // Both are a[i, j] = 3 i + j + 1.
    for (const std::string& file :
         {npy("2, 3", {1, 2, 3, 4, 5, 6}), npy("2, 3", {1, 4, 2, 5, 3, 6}, true),
          npy("2, 1, 3", {1, 2, 3, 4, 5, 6})}) {
        CHECK(read_as(file, "yx").at(0).density == Values{1, 2, 3, 4, 5, 6});
        CHECK(read_as(file, "xy").at(0).density == Values{1, 4, 2, 5, 3, 6});
        CHECK(read_as(file, "tx").at(1).density == Values{4, 5, 6});
        CHECK(read_as(file, "xt").at(2).density == Values{3, 6});
        CHECK(read_as(file, "cx", "density = 1\nvelocity = 2").at(0).velocity[0] ==
              Values{4, 5, 6});
        CHECK_THROWS_WITH(read_as(file, ""), mentions("'axes'"));
    }
}

TEST_CASE("A .npy may be a table, or a vector in a file of its own") {
    const Snapshot table = read_file(npy("2, 2", {0.5, 7, 0.25, 8}),
                                     "axes = 'xc'\ncolumns = ['x', 'rho']\ndensity = 'rho'")
                               .at(0);
    CHECK(table.grid.axes[0] == Values{0.25, 0.5});
    CHECK(table.density == Values{8, 7});

    const Output output;
    output.write("rho.npy", npy("3,", {1, 2, 3}));
    output.write("u.npy", npy("3, 2", {4, 7, 5, 8, 6, 9}));
    const auto snapshots =
        output.read("files = 'rho.npy'\nvelocity_files = 'u.npy'\nspacing = 1\naxes = 'xc'");
    CHECK(snapshots.at(0).density == Values{1, 2, 3});
    CHECK(snapshots.at(0).velocity == std::array<Values, 3>{{{4, 5, 6}, {7, 8, 9}, {}}});
}

TEST_CASE("A bad .npy is refused before anything is allocated for it") {
    CHECK_THROWS_WITH(read_as(npy("3,", {1, 2}), "x"), mentions("truncated"));
    CHECK_THROWS_WITH(read_as(npy("99999999999, 99999999999", {1}), "yx"), mentions("truncated"));
    CHECK_THROWS_WITH(read_as(npy("1,", {1, 2}), "x"), mentions("more follows"));
    CHECK_THROWS_WITH(read_as(npy("0,", {}), "x"), mentions("shape"));
    CHECK_THROWS_WITH(read_as(npy("1,", {1}, false, "'|O'"), "x"), mentions("'|O'"));
    CHECK_THROWS_WITH(read_as(npy("1,", {1}, false, "'<c8'"), "x"), mentions("'<c8'"));
}
