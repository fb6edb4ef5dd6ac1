// Restarts, ranks and named columns. The expected values are those written in each file.

#include "output_files.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using namespace phasecheck::testing;

TEST_CASE("A snapshot that a restart wrote again is read once, with a note") {
    const std::string start = "time,x,rho\n0,0,1\n0,1,2\n5,0,3\n5,1,4\n";
    const Output output;
    output.write("a.csv", start + "5,0,3\n5,1,4\n9,0,5\n9,1,6\n");
    Values times;
    std::vector<std::string> notes;
    read_snapshots(
        {"a.csv", "rho"}, output.path(),
        [&](const Snapshot& snapshot) {
            times.push_back(snapshot.time);
            return Next::more;
        },
        {}, [&](const std::string& note) { notes.push_back(note); });
    CHECK(times == Values{0, 5, 9});
    REQUIRE(notes.size() == 1);
    CHECK_THAT(notes[0], mentions("restart"));

    output.write("first/b.csv", start);
    output.write("second/b.csv", "time,x,rho\n5,0,3\n5,1,4\n9,0,5\n9,1,6\n");
    CHECK(times_of(output.read("files = '*/b.csv'\ndensity = 'rho'")) == times);
    CHECK_THROWS_WITH(read_file(start + "5,0,3\n5,1,4.5\n"), mentions("time 5 repeats"));
}

TEST_CASE("A table for each rank is joined by its coordinates") {
    const Output output;
    const std::string keys = "files = 'out.*.csv'\ndensity = 'rho'";
    output.write("out.0.csv", "time,x,rho\n0,0,1\n0,1,2\n5,0,5\n5,1,6\n");
    output.write("out.1.csv", "time,x,rho\n0,2,3\n0,3,4\n5,2,7\n5,3,8\n");
    const auto snapshots = output.read(keys);
    CHECK(times_of(snapshots) == Values{0, 5});
    CHECK(snapshots.at(1).density == Values{5, 6, 7, 8});
    output.write("out.1.csv", "time,x,rho\n0,2,3\n0,3,4\n");
    CHECK_THROWS_WITH(output.read(keys), mentions("lacks a piece"));
    output.write("out.1.csv", "time,x,rho\n0,4,3\n0,5,4\n5,4,7\n5,5,8\n");
    CHECK_THROWS_WITH(output.read(keys), mentions("hole"));
}

TEST_CASE("A header that names the columns is never ignored") {
    const Output output;
    const auto read = [&](const std::string& header, const std::string& rows) {
        return read_named_columns(output.write("eos", header + rows),
                                  {{"density", "rho"}, {"pressure", "p"}});
    };
    const std::vector<Values> expected = {{1, 2}, {7, 8}};
    CHECK(read("density,mu,pressure\n", "1,4,7\n2,5,8\n") == expected);
    CHECK(read("# P(Pa) rho\n", "7 1\n8 2\n") == expected);
    CHECK(read("pressure,Dichte\n", "7,1\n8,2\n") == expected);
    CHECK(read("a,b\n", "1,7\n2,8\n") == expected);
    CHECK(read("", "1,7,0\n2,8,0\n") == expected);
    CHECK_THROWS_WITH(read("rho,mu,f\n", "1,4,7\n2,5,8\n"), mentions("named 'pressure'"));
}
