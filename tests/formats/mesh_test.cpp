// Unstructured meshes on the lattice x = 0, 1, 3 and y = 0, 2. The value at a point is 1 + x + 10
// y.

#include "output_files.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

const Values at_points = {1, 2, 4, 21, 22, 24};

/// Four points, with a quadrilateral on them.
std::string quadrilateral(const std::string& points, const std::string& values, double on_cell) {
    return fmt::format(
        "<Piece NumberOfPoints='4' NumberOfCells='1'><Points><DataArray type='Float32' "
        "NumberOfComponents='3'>{}"
        "</DataArray></Points><Cells><DataArray type='Int32' Name='connectivity'>0 1 2 "
        "3</DataArray>"
        "<DataArray type='Int32' Name='offsets'>4</DataArray><DataArray type='UInt8' "
        "Name='types'>9</DataArray></Cells><PointData><DataArray "
        "type='Float64' Name='rho'>{}</DataArray>"
        "</PointData><CellData><DataArray type='Float64' "
        "Name='p'>{}</DataArray></CellData></Piece>",
        points, values, on_cell);
}

std::string vtu(const std::string& pieces) {
    return "<VTKFile type='UnstructuredGrid'><UnstructuredGrid>" + pieces +
           "</UnstructuredGrid></VTKFile>";
}

const std::string left_cell = quadrilateral("0 0 0 1 0 0 1 2 0 0 2 0", "1 2 22 21", 7);
const std::string right_cell = quadrilateral("3 2 0 1.0000000001 2 0 1 0 0 3 0 0", "24 22 2 4", 8);

} // namespace

TEST_CASE("A mesh that is a lattice is read exactly") {
    const Output output;
    output.write("a.vtu", vtu(left_cell));
    output.write("b.vtu", vtu(right_cell));
    output.write("both.vtu", vtu(right_cell + left_cell));
    output.write("both.pvtu",
                 "<VTKFile type='PUnstructuredGrid'><PUnstructuredGrid><Piece Source='b.vtu'/>"
                 "<Piece Source='a.vtu'/></PUnstructuredGrid></VTKFile>");
    for (const std::string files : {"files = 'both.vtu'\n", "files = 'both.pvtu'\n"}) {
        const Snapshot points = output.read(files + "density = 'rho'").at(0);
        CHECK(points.density == at_points);
        CHECK(points.grid.axes[0] == Values{0, 1, 3});
        const Snapshot cells = output.read(files + "density = 'p'").at(0);
        CHECK(cells.density == Values{7, 8});
        CHECK(cells.grid.axes[0] == Values{0.5, 2});
    }
}

TEST_CASE("A damaged mesh is refused with the reason") {
    const std::string both = vtu(left_cell + right_cell);
    CHECK_THROWS_WITH(read_file(replaced(both, "0 1 2 3", "0 1 2 99"), "density = 'p'"),
                      mentions("does not have"));
    const std::string skewed = replaced(both, "1.0000000001 2", "1.1 2");
    CHECK_THROWS_WITH(read_file(replaced(skewed, "Name='types'", "Name='other'")),
                      mentions("types of its cells are missing"));
    CHECK_THROWS_WITH(read_file(replaced(skewed, "'types'>9", "'types'>42")),
                      mentions("type 42 with 4 points"));
    CHECK_THROWS_WITH(read_file(replaced(both, "3 2 0", "3 2 1")), mentions("no 3D cells"));
    CHECK(std::isnan(read_file(replaced(both, "24 22", "24 nan")).at(0).density.at(4)));
}

TEST_CASE("Legacy VTK holds meshes in two layouts") {
    const auto file = [](const std::string& cells) {
        return "# vtk DataFile Version 3.0\nrun\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 float\n"
               "3 0 0 1 0 0 0 0 0 0 2 0 1 2 0 3 2 0\n" +
               cells +
               "CELL_TYPES 2\n9 9\nCELL_DATA 2\nSCALARS p float\n8 7\n"
               "POINT_DATA 6\nSCALARS rho float\n4 2 1 21 22 24\n";
    };
    for (const char* cells :
         {"CELLS 2 10\n4 0 1 4 5\n4 1 2 3 4\n",
          "CELLS 3 8\nOFFSETS vtktypeint64\n0 4 8\nCONNECTIVITY vtktypeint64\n0 1 4 5 1 2 3 4\n"}) {
        CHECK(read_file(file(cells)).at(0).density == at_points);
        CHECK(read_file(file(cells), "density = 'p'").at(0).density == Values{7, 8});
    }
    const std::string triangles = file("CELLS 2 8\n3 0 1 4\n3 1 2 3\n");
    CHECK(read_file(triangles).at(0).density == at_points);
}
