// Source of the expected values: each test writes them into its files.

#include "output_files.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

const std::vector<std::string> two_fluids = {"phase", "pressure"};

Snapshot::FieldView view_of(const Snapshot& snapshot, std::string_view name) {
    return snapshot.field(name).value_or(Snapshot::FieldView{});
}

Values field_values(const Snapshot& snapshot, std::string_view name) {
    const std::span<const double> values = view_of(snapshot, name).values;
    return {values.begin(), values.end()};
}

const std::string image =
    "<VTKFile type='ImageData'><ImageData><Piece Extent='0 1 0 0 0 0'><PointData>"
    "<DataArray type='Float64' Name='phi' NumberOfComponents='2'>-1 7 1 8</DataArray>"
    "<DataArray type='Float64' Name='p'>3 4</DataArray></PointData><CellData>"
    "<DataArray type='Float64' Name='q'>9</DataArray></CellData></Piece></ImageData></VTKFile>";

} // namespace

TEST_CASE("A snapshot finds each of its fields by name") {
    const Snapshot snapshot = {.density = {1, 2},
                               .velocity = {Values{}, Values{3, 4}, Values{}},
                               .density_rounding = {0.1},
                               .velocity_rounding = {0.2},
                               .fields = {{"phase", {5, 6}, {0.3}}}};
    CHECK(field_values(snapshot, "density") == Values{1, 2});
    CHECK(field_values(snapshot, "velocity_y") == Values{3, 4});
    CHECK(field_values(snapshot, "phase") == Values{5, 6});
    CHECK(view_of(snapshot, "density").rounding.relative == 0.1);
    CHECK(view_of(snapshot, "velocity_y").rounding.relative == 0.2);
    CHECK(view_of(snapshot, "phase").rounding.relative == 0.3);
    CHECK_FALSE(snapshot.field("velocity_x").has_value());
    CHECK_FALSE(snapshot.field("pressure").has_value());
}

TEST_CASE("Further fields are read from columns, each with its own scale and rounding") {
    const Output output;
    output.write("data", "x,C,P,u,rho\n0,-1.00,2.5000,7,1\n1,0.50,3.2500,8,2\n");
    const Snapshot alone =
        output
            .read("files='data'\nphase='c'\npressure=3\npressure_scale=2\nvelocity='u'", two_fluids)
            .at(0);
    CHECK(field_values(alone, "phase") == Values{-1, 0.5});
    CHECK(field_values(alone, "pressure") == Values{5, 6.5});
    CHECK(field_values(alone, "velocity_x") == Values{7, 8});
    CHECK_FALSE(alone.field("density").has_value());
    CHECK_THAT(view_of(alone, "phase").rounding.of(1), WithinRel(0.005, 1e-9));
    CHECK_THAT(view_of(alone, "pressure").rounding.of(5), WithinRel(1e-4, 1e-9));

    const Snapshot beside =
        output.read("files='data'\ndensity='rho'\npressure='P'", {"density", "pressure"}).at(0);
    CHECK(beside.density == Values{1, 2});
    CHECK(field_values(beside, "pressure") == Values{2.5, 3.25});

    output.write("bare", "0 -1\n1 1\n");
    CHECK(field_values(output.read("files='bare'\nphase=2\nspacing=1", two_fluids).at(0),
                       "phase") == Values{-1, 1});
}

TEST_CASE("A further field may be a component, and must lie where the first does") {
    const Output output;
    output.write("data", image);
    const Snapshot snapshot =
        output.read("files='data'\nphase='phi:0'\npressure='p'", two_fluids).at(0);
    CHECK(field_values(snapshot, "phase") == Values{-1, 1});
    CHECK(field_values(snapshot, "pressure") == Values{3, 4});
    CHECK_THROWS_WITH(output.read("files='data'\nphase='phi'", two_fluids),
                      mentions("the phase 'phi' has 2 components"));
    CHECK_THROWS_WITH(output.read("files='data'\nphase='p'\npressure='q'", two_fluids),
                      mentions("same points or cells as the phase; leave 'pressure' out"));
    CHECK_THROWS_WITH(output.read("files='data'\nphase='p'\npressure='r'", two_fluids),
                      mentions("unknown array or column 'r'"));
}

TEST_CASE("A further field may have files of its own") {
    const Output output;
    output.write("phi_1", "-1\n1\n");
    output.write("phi_2", "-0.5\n0.5\n");
    output.write("p_1", "3\n4\n");
    output.write("p_2", "5\n6\n");
    const std::string keys = "files='phi_*'\nspacing=1\n";
    const std::vector<Snapshot> run = output.read(keys + "pressure_files='p_*'", two_fluids);
    REQUIRE(times_of(run) == Values{1, 2});
    CHECK(field_values(run[1], "phase") == Values{-0.5, 0.5});
    CHECK(field_values(run[1], "pressure") == Values{5, 6});
    CHECK_FALSE(output.read(keys, two_fluids).at(0).field("pressure").has_value());
    CHECK_THROWS_WITH(output.read(keys + "pressure='p'", two_fluids),
                      mentions("same array as the phase; for other files, set 'pressure_files'"));
    output.write("phi_3", "0\n0\n");
    CHECK_THROWS_WITH(output.read(keys + "pressure_files='p_*'", two_fluids),
                      mentions("no pressure file for its time, 3"));
}

TEST_CASE("The keys of a model's fields are unknown to another model") {
    const Output output;
    output.write("data", "x,a,b\n0,1,2\n1,3,4\n");
    CHECK_THROWS_WITH(output.read("files='data'\nphase='a'"), mentions("'phase'"));
    CHECK_THROWS_WITH(output.read("files='data'\ndensity='a'", two_fluids), mentions("'density'"));
    CHECK_THROWS_WITH(output.read("files='data'", two_fluids),
                      mentions("set 'phase' to the array"));
    CHECK_THROWS_WITH(output.read("files='data'\npressure='b'", {"density", "pressure"}),
                      mentions("'density' must name its array"));
}
