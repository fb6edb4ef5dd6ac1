#include "output_files.hpp"
#include "support/catch.hpp"

#include "phasecheck/base/input_error.hpp"

#include <fmt/format.h>

#include <cstdint>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

std::string ascii_array(const std::string& name, const std::string& values, int components = 1) {
    return fmt::format("<DataArray type='Float64' Name='{}' NumberOfComponents='{}' format='ascii'>"
                       "{}</DataArray>\n",
                       name, components, values);
}

std::string piece(const std::string& extent, const std::string& arrays,
                  const std::string& place = "PointData") {
    return fmt::format("<Piece Extent='{0}'><{1}>\n{2}</{1}></Piece>\n", extent, place, arrays);
}

std::string vtk(const std::string& type, const std::string& body,
                const std::string& attributes = "") {
    return fmt::format("<VTKFile type='{0}'>\n<{0} {1}>\n{2}</{0}>\n</VTKFile>\n", type, attributes,
                       body);
}

std::string line_image(const std::string& extent, const std::string& density,
                       const std::string& attributes = "") {
    return vtk("ImageData", piece(extent + " 0 0 0 0", ascii_array("rho", density)), attributes);
}

std::string blocks(const std::vector<std::string>& files) {
    return vtk("vtkMultiBlockDataSet", fmt::format("<Block><DataSet file='{}'/></Block>",
                                                   fmt::join(files, "'/><DataSet file='")));
}

std::string legacy(const std::string& storage, const std::string& body) {
    return "# vtk DataFile Version 3.0\ntitle\n" + storage + "\nDATASET " + body;
}

} // namespace

TEST_CASE("An image gives its grid, time and vectors, in any encoding") {
    const std::string text =
        vtk("ImageData",
            "<FieldData>" + ascii_array("TimeValue", "2.5") + "</FieldData>" +
                piece("1 2 0 1 0 0",
                      ascii_array("rho", "1 2\n3 4.0D0") + ascii_array("u", "1 5 2 6 3 7 4 8", 2)),
            "Origin='10 0 0' Spacing='0.5 2 1' Direction='1 0 0 0 -1 0 0 0 1'");
    for (const std::string& saved : ways_of_saving(text)) {
        const Snapshot snapshot = read_file(saved, "density = 'RHO'\nvelocity = 'u'").at(0);
        CHECK(snapshot.time == 2.5);
        CHECK(snapshot.grid.axes == std::array<Values, 3>{{{10.5, 11}, {-2, 0}, {0}}});
        CHECK(snapshot.density == Values{3, 4, 1, 2});
        CHECK(snapshot.velocity == std::array<Values, 3>{{{3, 4, 1, 2}, {7, 8, 5, 6}, {}}});
    }
    CHECK(read_file(text, "density = 'rho'\nvelocity = 'u:1'").at(0).velocity[1].at(0) == 7);
    CHECK_THROWS_WITH(read_file(text, "density = 'u'"), mentions("2 components"));
}

TEST_CASE("Cell data sits at the centres of the cells") {
    const std::string text =
        vtk("RectilinearGrid", "<Piece Extent='0 2 0 1 0 0'><CellData>" +
                                   ascii_array("rho", "7 8") + "</CellData><PointData>" +
                                   ascii_array("u", "1 2 3 4 5 6") + "</PointData><Coordinates>" +
                                   ascii_array("", "0 1 4") + ascii_array("", "0 2") +
                                   ascii_array("", "5") + "</Coordinates></Piece>");
    const Snapshot snapshot = read_file(text).at(0);
    CHECK(snapshot.grid.axes == std::array<Values, 3>{{{0.5, 2.5}, {1}, {5}}});
    CHECK(snapshot.density == Values{7, 8});
    CHECK_THROWS_WITH(read_file(text, "density = 'rho'\nvelocity = 'u'"), mentions("same points"));
}

TEST_CASE("Cuboids with their own origins and overlapping ghost layers join into one grid") {
    const Output output;
    output.write("d/a.vti", line_image("-1 2", "nan 1 2 99", "Spacing='0.333333 1 1'"));
    output.write("d/b.vti",
                 line_image("-1 2", "99 3 4 99", "Origin='0.666667 0 0' Spacing='0.333333 1 1'"));
    output.write("d/0.vtm", blocks({"a.vti", "b.vti"}));
    output.write("d/1.vtm", blocks({"b.vti", "a.vti"}));
    output.write("run.pvd", vtk("Collection", "<DataSet timestep='100' file='d/1.vtm'/>"
                                              "<DataSet timestep='20' file='d\\0.vtm'/>"));
    const std::string keys = "files = 'run.pvd'\ndensity = 'rho'\n";
    const auto snapshots = output.read(keys + "ghost_layers = 1");
    REQUIRE(times_of(snapshots) == Values{20, 100});
    for (const Snapshot& snapshot : snapshots) {
        CHECK(snapshot.density == Values{1, 2, 3, 4});
        CHECK_THAT(snapshot.grid.axes[0].back(), WithinAbs(1, 1e-5));
    }
    CHECK_THROWS_WITH(output.read(keys), mentions("ghost_layers"));
    CHECK_THROWS_WITH(output.read(keys + "ghost_layers = 3"), mentions("leaves nothing"));
}

TEST_CASE("Parallel pieces join, without their marked ghosts") {
    const Output output;
    const auto cells = [](const std::string& extent, const std::string& rho,
                          const std::string& ghost) {
        return vtk("ImageData",
                   piece(extent + " 0 0 0 0",
                         ascii_array("rho", rho) + ascii_array("vtkGhostType", ghost), "CellData"));
    };
    output.write("0.vti", cells("-1 3", "99 1 2 99", "1 0 0 1"));
    output.write("1.vti", cells("1 4", "99 3 4", "1 0 0"));
    output.write("all.pvti", vtk("PImageData", "<Piece Source='0.vti'/><Piece Source='1.vti'/>"));
    const Snapshot snapshot = output.read("files = 'all.pvti'\ndensity = 'rho'").at(0);
    CHECK(snapshot.grid.axes[0] == Values{0.5, 1.5, 2.5, 3.5});
    CHECK(snapshot.density == Values{1, 2, 3, 4});
}

TEST_CASE("A missing piece is a hole, in any number of dimensions") {
    const auto square = [](const std::string& extent) {
        return piece(extent + " 0 0", ascii_array("rho", "1 1 1 1"));
    };
    const std::string three = square("0 1 0 1") + square("1 2 0 1") + square("0 1 1 2");
    CHECK(read_file(vtk("ImageData", three + square("1 2 1 2"))).at(0).density == Values(9, 1));
    CHECK_THROWS_WITH(read_file(vtk("ImageData", three)), mentions("hole at (2, 2, 0)"));
    CHECK_THROWS_WITH(read_file(vtk("ImageData", square("0 1 0 1") + square("4 5 0 1"))),
                      mentions("hole"));
    CHECK_THROWS_WITH(
        read_file(vtk("PImageData", "<Piece Extent='0 3 0 1 0 0'/>", "WholeExtent='0 5 0 1 0 0'")),
        mentions("WholeExtent"));
}

TEST_CASE("Bad VTK XML is refused with the place and the reason") {
    CHECK_THROWS_WITH(read_file(line_image("0 2", "1 2")),
                      mentions("data:4: the array 'rho' has 2"));
    CHECK_THROWS_WITH(read_file(line_image("0 1", "1 2 3")), mentions("more than the 2"));
    CHECK_THROWS_WITH(read_file(line_image("0 1", "1 ****")), mentions("value 2: '****'"));
    CHECK_THROWS_WITH(read_file(line_image("0 1", "1 2", "Spacing='0 1 1'")), mentions("repeat"));
    CHECK_THROWS_WITH(read_file(line_image("0 1", "1 2", "Direction='0 1 0 1 0 0 0 0 1'")),
                      mentions("rotated"));
    CHECK_THROWS_WITH(read_file(line_image("0 99999999999", "1")), mentions("limit"));
    CHECK_THROWS_WITH(read_file(line_image("0 99999999", "1")), mentions("cannot hold"));
    CHECK_THROWS_WITH(read_file(vtk("PolyData", "")), mentions("unstructured"));
    CHECK_THROWS_WITH(read_file(blocks({"gone.vti"})),
                      mentions("gone.vti' that it lists is missing"));
    CHECK_THROWS_WITH(read_file(blocks({"data"})), mentions("loop"));
    const std::string many(50000, '.');
    CHECK_THROWS_WITH(read_file(vtk("vtkMultiBlockDataSet", replaced(many, ".", "<Block>") +
                                                                replaced(many, ".", "</Block>"))),
                      mentions("limit of 32"));
}

TEST_CASE("Legacy VTK gives the same in ASCII and in binary") {
    const auto file = [](const std::string& storage, const std::string& time, const std::string& x,
                         const std::string& zero, const std::string& rho, const std::string& u) {
        return legacy(storage,
                      fmt::format("RECTILINEAR_GRID\nFIELD FieldData 1\nTIME 1 1 double\n{0}\n"
                                  "DIMENSIONS 2 1 1\nX_COORDINATES 2 float\n{1}\n"
                                  "Y_COORDINATES 1 int\n{2}\nZ_COORDINATES 1 int\n{2}\n"
                                  "POINT_DATA 2\nSCALARS unused float\n{3}\n"
                                  "SCALARS my%20rho float 1\nLOOKUP_TABLE default\n{3}\n"
                                  "METADATA\nINFORMATION 0\n\nVECTORS u short\n{4}\n",
                                  time, x, zero, rho, u));
    };
    std::vector<std::string> files =
        ways_of_saving(file("ASCII", "7", "0 3", "0", "1.5\n2", "1 2 3 -4 5 6"));
    files.push_back(file("BINARY", bytes_of<double>({7}, true), bytes_of<float>({0, 3}, true),
                         bytes_of<int>({0}), bytes_of<float>({1.5, 2}, true),
                         bytes_of<std::int16_t>({1, 2, 3, -4, 5, 6}, true)));
    files.insert(files.begin() + 1, replaced(files[0], "vtk Data", "vtk\u00A0Data"));
    const std::string keys = "density = 'my rho'\nvelocity = 'u'";
    for (const std::string& content : files) {
        const Snapshot snapshot = read_file(content, keys).at(0);
        CHECK(snapshot.time == 7);
        CHECK(snapshot.grid.axes[0] == Values{0, 3});
        CHECK(snapshot.density == Values{1.5, 2});
        CHECK(snapshot.velocity == std::array<Values, 3>{{{1, -4}, {2, 5}, {3, 6}}});
    }
    CHECK(read_file(files.back(), keys).at(0).density_rounding.relative == 0x1p-24);
    for (const std::string& content : {files.front(), files.back()}) {
        for (std::size_t length = 0; length + 1 < content.size(); ++length) {
            CHECK_THROWS_AS(read_file(content.substr(0, length), keys), InputError);
        }
    }
}

TEST_CASE("A structured grid is read if it is rectilinear") {
    const auto grid = [](const std::string& last_point) {
        return legacy("ASCII",
                      "STRUCTURED_GRID\nDIMENSIONS 2 2 1\nPOINTS 4 float\n0 0 0 0 2 0 1 0 0 " +
                          last_point + "\nPOINT_DATA 4\nFIELD f 1\nrho 1 4 double\n1 2 3 4\n");
    };
    CHECK(read_file(grid("1 2 0")).at(0).density == Values{1, 3, 2, 4});
    CHECK_THROWS_WITH(read_file(grid("1.5 2 0")), mentions("curved"));
    CHECK_THROWS_WITH(read_file(legacy("ASCII", "FIELD\n")), mentions("data:4: the data set"));
}
