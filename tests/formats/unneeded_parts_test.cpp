// Valid files with parts that hold no field. The layouts are those of "VTK File Formats", of the
// Tecplot "Data Format Guide" and of pandas' to_csv; the expected values are those written in each
// file.

#include "output_files.hpp"
#include "phasecheck/formats/inspection.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

std::string repeated(const std::string& text, std::size_t count) {
    return replaced(std::string(count, '@'), "@", text);
}

std::string in_turn(std::initializer_list<std::string_view> parts) {
    std::string text;
    for (const std::string_view part : parts) {
        text += part;
    }
    return text;
}

} // namespace

TEST_CASE("Legacy VTK is read past arrays that are no fields") {
    const std::string head = "# vtk DataFile Version 5.1\nrun\nASCII\nDATASET "
                             "STRUCTURED_POINTS\nDIMENSIONS 2 1 1\nPOINT_DATA 2\n";
    const std::string density = "SCALARS rho double\nLOOKUP_TABLE default\n";
    for (const std::string part :
         {"VECTORS u double\n0 0 0 0 0 0\nMETADATA\nCOMPONENT_NAMES\n\n\nw\nINFORMATION 0\n\n",
          "PEDIGREE_IDS id vtkIdType\n0 1\n", "PEDIGREE_IDS id string\nleft\n\n\n",
          "EDGE_FLAGS e unsigned_char\n1 1\n", "SCALARS solid bit\nLOOKUP_TABLE default\n0 1\n",
          "FIELD f 0\n", "FIELD f 3\nCase 1 1 string\nrun%201\n\nNULL_ARRAY\nnone 1 0 float\n"}) {
        CHECK(read_file(in_turn({head, part, density, "1 2\n"})).at(0).density == Values{1, 2});
    }
    const std::string strings = "FIELD f 2\nCase 1 2 string\n\xC3x\ny\x80\x46" +
                                std::string(70, '\n') + "\nsolid 1 2 bit\n\x40\n";
    CHECK(read_file(replaced(head, "ASCII", "BINARY") + strings + density +
                    bytes_of<double>({1, 2}, true))
              .at(0)
              .density == Values{1, 2});
}

TEST_CASE("Tecplot is read past its annotations") {
    const std::string variables = "VARIABLES = \"X\", \"rho\"\n";
    const std::string zone = "ZONE I=2, F=POINT\n0 1\n1 2\n";
    for (const std::string record :
         {"TEXT X=10, Y=90,\n T=\"a \\\" zone \\\" b\"\n", "DATASETAUXDATA Re=\"5\"\n",
          "GEOMETRY X=0, Y=0, T=LINE\n1\n2\n0 0\n1 1\n", "CUSTOMLABELS \"a\", \"b\"\n"}) {
        CHECK(read_file(in_turn({variables, record, zone})).at(0).density == Values{1, 2});
        CHECK(read_file(in_turn({variables, zone, record})).at(0).density == Values{1, 2});
        CHECK(read_file(in_turn({variables, zone, record, zone}),
                        "density = 'rho'\ntime_from = 'order'")
                  .size() == 2);
    }
}

TEST_CASE("Tables are read as pandas saves them") {
    const auto indexed =
        read_file("\ttime\tx\trho\n0\t0\t0\t1.0\n1\t0\t1\t2.0\n2\t5\t0\t3.0\n3\t5\t1\t4.0\n");
    CHECK(times_of(indexed) == Values{0, 5});
    CHECK(indexed.at(1).density == Values{3, 4});
    const std::string keys = "axes = 'yx'\nspacing = 1";
    CHECK(read_file("0,1,2\n1.5,2.5,3.5\n4.5,5.5,6.5\n", keys).at(0).density ==
          Values{1.5, 2.5, 3.5, 4.5, 5.5, 6.5});
    CHECK(read_file("x,rho,u\n0,1,2\n0.5,1.5,2\n").at(0).density == Values{1, 1.5});
    CHECK_THROWS_WITH(read_file(",0,1\n0,1.5,2.5\n1,3.5,4.5\n", keys), mentions("index=False"));

    const Output output;
    const Inspection gap =
        inspect_output(output.write("r.csv", "x,rho,mu\n0,1,\n1,2,1.5\n2,2,1.5\n"));
    CHECK(gap.arrays.at(2).non_finite == 1);
    CHECK_THROWS_WITH(output.read("files = 'r.csv'\ndensity = 'mu'"), mentions("missing"));
}

TEST_CASE("Wrapped rows are refused as such") {
    CHECK_THROWS_WITH(read_file("1.0 1.1 1.2\n1.0 1.1 1.2\n2.0\n", "axes = 'yx'\nspacing = 1"),
                      mentions("wrapped"));
}

TEST_CASE("Equal layers with a spacing of zero are one") {
    const auto image = [](const std::string& values) {
        return "<VTKFile type='ImageData'><ImageData Spacing='1 1 0'><Piece Extent='0 1 0 0 0 "
               "2'><PointData>"
               "<DataArray type='Float64' Name='rho'>" +
               values + "</DataArray></PointData></Piece></ImageData></VTKFile>";
    };
    CHECK(read_file(image("1 2 1 2 1 2")).at(0).density == Values{1, 2});
    const std::string mask =
        "</DataArray><DataArray type='Int8' Name='vtkValidPointMask'>1 1 0 0 0 0";
    CHECK(read_file(image("1 2 0 0 0 0" + mask)).at(0).density == Values{1, 2});
    CHECK_THROWS_WITH(read_file(image("1 2 1 2 1 3")), mentions("along z repeat"));
}

TEST_CASE("Pieces and values are counted before any is read") {
    const auto image = [](const std::string& pieces) {
        return "<VTKFile type='ImageData'><ImageData>" + pieces + "</ImageData></VTKFile>";
    };
    CHECK_THROWS_WITH(read_file(image(repeated("<Piece Extent='0 0 0 0 0 0'/>", 65537))),
                      mentions("limit of 65536"));
    // Each array has 2^28 values, which is half of the limit, and would be refused as empty if it
    // were read.
    const std::string array = "<DataArray type='Float32' Name='rho' NumberOfComponents='1024'/>";
    CHECK_THROWS_WITH(read_file(image("<Piece Extent='0 511 0 511 0 0'><PointData>" +
                                      repeated(array, 3) + "</PointData></Piece>")),
                      mentions("limit of 536870912"));
}
