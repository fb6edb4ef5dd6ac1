#include "output_files.hpp"
#include "phasecheck/formats/inspection.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

using namespace phasecheck;
using namespace phasecheck::testing;

TEST_CASE("Tecplot zones are times, in point or block form") {
    const std::string text =
        "# note\nTITLE = \"a zone\"\nVARIABLES = \"X\", \"Y\"\n\"rho\" U\n"
        "ZONE T=\"late\", I=2, J=2,\n F=POINT, SOLUTIONTIME=2.0D1\n"
        "0 0 1 5\n1 0 2 5\n0 3 3 5\n1 3 4 6\n"
        "ZONE I=2 J=2 DATAPACKING=BLOCK SOLUTIONTIME=10 VARSHARELIST=([1-2]=1)\n"
        "5, 6, 7, 8\n3*0.5 1\n";
    for (const std::string& saved : ways_of_saving(text)) {
        const auto snapshots = read_file(saved, "density = 'rho'\nvelocity = 'u'");
        REQUIRE(times_of(snapshots) == Values{10, 20});
        CHECK(snapshots[0].grid.axes[1] == Values{0, 3});
        CHECK(snapshots[0].density == Values{5, 6, 7, 8});
        CHECK(snapshots[0].velocity[0] == Values{0.5, 0.5, 0.5, 1});
        CHECK(snapshots[1].density == Values{1, 2, 3, 4});
    }
    CHECK_THROWS_WITH(read_file(replaced(text, " 1\n", "\n")),
                      mentions("data:13: the file is truncated"));
    CHECK_THROWS_WITH(read_file(text + "9\n"), mentions("more values"));
    CHECK_THROWS_WITH(read_file(text + "ZONE I=2"), mentions("truncated"));
    CHECK_THROWS_WITH(read_file(text + "ZO"), mentions("truncated"));
}

TEST_CASE("Tecplot zones are pieces until the grid begins again") {
    const auto step = [](const std::string& time) {
        return "zone t='t = " + time + "' i=2\n0 1\n1 2\nzone i=2\n1 2\n2 " + time + "\n";
    };
    const auto snapshots = read_file("variables = x, rho\n" + step("4") + step("8"));
    REQUIRE(times_of(snapshots) == Values{4, 8});
    CHECK(snapshots[1].density == Values{1, 2, 8});
}

TEST_CASE("Tecplot variables may be cell-centred") {
    const std::string head = "VARIABLES = X Y rho\nZONE ";
    const Snapshot snapshot =
        read_file(head +
                  "I=3, J=2, VARLOCATION=([3]=CELLCENTERED)\n0 1 2 0 1 2\n0 0 0 4 4 4\n7 8\n")
            .at(0);
    CHECK(snapshot.grid.axes == std::array<Values, 3>{{{0.5, 1.5}, {2}, {0}}});
    CHECK(snapshot.density == Values{7, 8});
    CHECK_THROWS_WITH(read_file(head + "I=99999, J=99999\n0 0 1\n"), mentions("limit"));
}

TEST_CASE("Ordered zones among finite-element zones are inspected, but never judged") {
    const std::string mesh = "ZONE N=3, E=1, ZONETYPE=FETRIANGLE\n0 1 0\n# rho\n9 9 9\n\n1 2 3\n";
    const std::string early = "ZONE I=2, F=POINT, SOLUTIONTIME=1\n0 1\n1 2\n";
    const auto late = [](const std::string& source) {
        return "ZONE I=2, F=BLOCK, SOLUTIONTIME=2, VARSHARELIST=([1]=" + source + ")\n3 4\n";
    };
    const Output output;
    const auto inspect = [&](const std::string& text) {
        return inspect_output(output.write("data", text).string());
    };
    const std::string head = "VARIABLES = x rho\n";
    const std::string mixed = head + mesh + early + mesh + late("2") + mesh;
    for (const std::string& saved : ways_of_saving(mixed)) {
        const Inspection found = inspect(saved);
        CHECK(found.times == Values{1, 2});
        CHECK(found.arrays.at(1).min == 1);
        CHECK(found.arrays.at(1).max == 4);
        REQUIRE(found.notes.size() == 1);
        CHECK_THAT(found.notes[0], mentions("zone 1 is a finite-element zone"));
    }
    CHECK_THROWS_WITH(inspect(head + "ZONE N=3, E=1, FACES=3, ZONETYPE=FEPOLYGON\n0 1 0\n"),
                      mentions("zone 1 is a finite-element zone of polygons"));
    CHECK_THROWS_WITH(inspect(head + mesh + early + late("1")), mentions("VARSHARELIST"));
    CHECK_THROWS_WITH(read_file(head + early + late("1") + mesh),
                      mentions("zone 3 is a finite-element zone"));
}

TEST_CASE("A Tecplot zone of one row for each point needs no size, nor a lone one its ZONE") {
    const std::string rows = "0 1\n\n1 2\n2 3\n";
    CHECK(read_file("VARIABLES = x rho\n" + rows).at(0).density == Values{1, 2, 3});
    CHECK(times_of(read_file("VARIABLES = x rho\nZONE T='5'\n" + rows + "ZONE T='6'\n" + rows)) ==
          Values{5, 6});
}

// The zones below are after the chapter "ASCII Data" of Tecplot's Data Format Guide.

TEST_CASE("Finite-element zones of Tecplot are meshes, and may share their nodes and elements") {
    const std::string head = "VARIABLES = X Y rho\n";
    const std::string rows = "0 0 1\n1 0 2\n3 0 3\n0 2 4\n1 2 5\n3 2 6\n";
    const std::string boxes = "2 3 6 5\n1 2 5 4\n";
    const std::string first = "ZONE T='1' N=6, E=2, F=FEPOINT, ET=QUADRILATERAL\n" + rows + boxes;
    const std::string edge = "ZONE NODES=2 ELEMENTS=1 ZONETYPE=FELINESEG DATAPACKING=POINT\n"
                             "0 0 9\n1 0 9\n1 2\n";
    for (const char* second :
         {"ZONE T='2' NODES=6, ELEMENTS=2, ZONETYPE=FEQUADRILATERAL, DATAPACKING=BLOCK\n"
          "VARSHARELIST=([1]=1,\n[2]=1) CONNECTIVITYSHAREZONE=1\n6 5 4 3 2 1\n",
          "ZONE T='2' N=6, E=2, F=FEPOINT, ET=QUADRILATERAL, "
          "D=(1,2,FECONNECT)\n6\n5\n4\n3\n2\n1\n"}) {
        const auto snapshots = read_file(fmt::format("{}{}{}{}", head, first, second, edge));
        REQUIRE(times_of(snapshots) == Values{1, 2});
        CHECK(snapshots[0].density == Values{1, 2, 3, 4, 5, 6});
        CHECK(snapshots[1].density == Values{6, 5, 4, 3, 2, 1});
        CHECK(snapshots[1].grid.axes[0] == Values{0, 1, 3});
    }
    const std::string on_cells = head +
                                 "ZONE N=6 E=2 ZONETYPE=FEQUADRILATERAL FACENEIGHBORCONNECTIONS=1\n"
                                 "VARLOCATION=([3]=CELLCENTERED)\n0 1 3 0 1 3\n0 0 0 2 2 2\n8 7\n" +
                                 boxes + "1 4 2\n";
    CHECK(read_file(on_cells).at(0).density == Values{7, 8});
    CHECK_THROWS_WITH(read_file(head + replaced(first, "1 2 5 4", "0 1 4 3")),
                      mentions("the nodes are 1 to 6"));
    CHECK_THROWS_WITH(read_file(head + replaced(first, "1 2 5 4\n", "")), mentions("truncated"));
}

TEST_CASE("A passive Tecplot variable has no values, and is never taken for zeros") {
    const std::string text = "VARIABLES = X Y u rho mu\nZONE I=2, DATAPACKING=POINT, "
                             "PASSIVEVARLIST=[2-3, 5]\n0 1\n1 2\n";
    CHECK(read_file(text).at(0).density == Values{1, 2});
    CHECK_THROWS_WITH(read_file(text, "density = 'mu'"), mentions("holds no numbers"));
}

TEST_CASE("The header of a Tecplot file may state its time, and must keep its variables") {
    const std::string zone = "ZONE I=2, F=POINT\n0 1\n1 2\n";
    const std::string variables = "VARIABLES = x rho\n";
    CHECK(times_of(read_file("TITLE = \"t = 2.5\"\n" + variables + zone)) == Values{2.5});
    CHECK(times_of(read_file(variables + "DATASETAUXDATA Common.Time=\"4\"\n" + zone)) ==
          Values{4});
    CHECK_THROWS_WITH(read_file(variables + zone + "VARIABLES = rho x\n" + zone),
                      mentions("not those at the top"));
}
