// Legacy VTK after the section "Simple Legacy Formats" of VTK's file formats.

#include "output_files.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

std::string legacy_file(const std::string& storage, const std::string& data_set) {
    return fmt::format("# vtk DataFile Version 3.0\nrun\n{}\nDATASET {}", storage, data_set);
}

} // namespace

TEST_CASE("A legacy time that follows the arrays is not replaced by the number in the name") {
    for (const bool binary : {false, true}) {
        const auto values = [&](const Values& all) {
            return (binary ? bytes_of(all, true) : fmt::to_string(fmt::join(all, " "))) + '\n';
        };
        const auto file = [&](double time) {
            return legacy_file(binary ? "BINARY" : "ASCII",
                               fmt::format("STRUCTURED_POINTS\nDIMENSIONS 2 1 1\nPOINT_DATA 2\n"
                                           "SCALARS rho double\nLOOKUP_TABLE default\n{}"
                                           "FIELD FieldData 2\nCYCLE 1 1 double\n{}"
                                           "TIME 1 1 double\n{}",
                                           values({1, 2}), values({7}), values({time})));
        };
        const Output output;
        output.write("a100.vtk", file(0.5));
        output.write("a200.vtk", file(1.5));
        CHECK(times_of(output.read("files = 'a*.vtk'")) == Values{0.5, 1.5});
        output.write("a300.vtk", file(2.5).substr(0, file(2.5).find("default") + 10));
        CHECK_THROWS_WITH(output.read("files = 'a*.vtk'"),
                          mentions("a300.vtk") && mentions("truncated"));
    }
}

TEST_CASE("Legacy polygons are a mesh") {
    const std::string text = legacy_file(
        "ASCII", "POLYDATA\nPOINTS 6 float\n0 0 0 1 0 0 3 0 0 0 2 0 1 2 0 3 2 0\n"
                 "POLYGONS 2 10\n4 1 2 5 4\n4 0 1 4 3\nCELL_DATA 2\nSCALARS p float\n8 7\n"
                 "POINT_DATA 6\nSCALARS rho float\n1 2 3 4 5 6\n");
    CHECK(read_file(text).at(0).density == Values{1, 2, 3, 4, 5, 6});
    CHECK(read_file(text, "density = 'p'").at(0).density == Values{7, 8});
    CHECK_THROWS_WITH(read_file(replaced(text, "POLYGONS 2", "POLYGONS 3")),
                      mentions("2 values for 3 cells"));
}

TEST_CASE("A legacy image may give its extent in place of its dimensions") {
    const std::string text =
        legacy_file("ASCII", "STRUCTURED_POINTS\nEXTENT 2 4 0 0 0 0\nSPACING 2 1 1\nORIGIN 1 0 0\n"
                             "POINT_DATA 3\nSCALARS rho float\n1 2 3\n");
    CHECK(read_file(text).at(0).grid.axes[0] == Values{5, 7, 9});
}
