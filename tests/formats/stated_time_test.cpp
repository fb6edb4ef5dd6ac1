// A time that a file states is never replaced by the number in its name.
// The expected values are those written in each file.

#include "output_files.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

std::string image_file(const std::string& attributes, const std::string& fields,
                       const std::string& arrays) {
    return "<VTKFile type='ImageData'><ImageData " + attributes + "><FieldData>" + fields +
           "</FieldData><Piece Extent='0 1 0 0 0 0'><PointData>" + arrays +
           "</PointData></Piece></ImageData></VTKFile>";
}

std::string data_array(const std::string& name, const std::string& values,
                       const std::string& attributes = "") {
    return "<DataArray type='Float64' Name='" + name + "' " + attributes + ">" + values +
           "</DataArray>";
}

} // namespace

TEST_CASE("A time column may carry a unit") {
    const Output output;
    const std::string keys = "files = 'f_*'\ndensity = 'rho'\n";
    const auto write = [&](const std::string& name) {
        output.write("f_100", "# " + name + " x rho\n0.5 0 1\n0.5 1 2\n");
        output.write("f_200", "# " + name + " x rho\n1.0 0 1\n1.0 1 2\n");
    };
    for (const char* name : {"time(s)", "Time_s", "t*", "t/tau", "t_star", "sim_time"}) {
        write(name);
        CHECK(times_of(output.read(keys)) == Values{0.5, 1});
        // A scale that was meant for the steps still gives the same times.
        CHECK(times_of(output.read(keys + "time_scale = 0.005")) == Values{0.5, 1});
        CHECK_THROWS_WITH(output.read(keys + "time_scale = 3"), mentions("time_from"));
    }
    for (const char* other : {"T(K)", "time_mean_rho", "t_wall"}) {
        write(other);
        CHECK(times_of(output.read(keys)) == Values{100, 200});
    }
}

TEST_CASE("A note gives the time among other numbers") {
    for (const std::string note : {"t0 = 0, t = 12.5", "time (s) = 12.5", "dt = 1, t*: 12.5"}) {
        CHECK(times_of(read_file("# " + note + "\nx rho\n0 1\n1 2\n")) == Values{12.5});
    }
    CHECK(times_of(read_file("VARIABLES = x rho\nZONE I=2\nAUXDATA Time=\"12.5\"\n0 1\n1 2\n")) ==
          Values{12.5});
}

TEST_CASE("The time of a VTK collection may stand in its blocks") {
    const Output output;
    output.write("a.vti", image_file("", data_array("TimeValue", "0.5"), data_array("rho", "1 2")));
    for (const std::string type : {"vtkMultiBlockDataSet", "vtkPartitionedDataSetCollection"}) {
        output.write("f_100", replaced("<VTKFile type='@'><@><Partitions><DataSet "
                                       "file='a.vti'/></Partitions></@></VTKFile>",
                                       "@", type));
        const auto snapshots = output.read("files = 'f_*'");
        CHECK(times_of(snapshots) == Values{0.5});
        CHECK(snapshots.at(0).density == Values{1, 2});
    }
}

TEST_CASE("One VTK file may hold several times") {
    const auto snapshots = read_file(image_file("TimeValues='5 10 15'", "",
                                                data_array("rho", "1 2", "TimeStep='0 2'") +
                                                    data_array("rho", "3 4", "TimeStep='1'")));
    CHECK(times_of(snapshots) == Values{5, 10, 15});
    CHECK(snapshots.at(1).density == Values{3, 4});
    CHECK(snapshots.at(2).density == Values{1, 2});
}

TEST_CASE("A ParaView series lists files of any format") {
    const Output output;
    output.write("a.vti", image_file("", "", data_array("rho", "1 2")));
    output.write("b.csv", "x,rho\n0,3\n1,4\n");
    const std::string list = R"({"file-series-version": "1.0", "files": [
        {"name": "b.csv", "time": 2}, {"name": "a.vti", "time": 0.5}]})";
    const auto read = [&](const std::string& text) {
        output.write("all", text);
        return output.read("files = 'all'\ndensity = 'rho'");
    };
    for (const std::string& text : ways_of_saving(list)) {
        CHECK(times_of(read(text)) == Values{0.5, 2});
    }
    CHECK(read(list).at(1).density == Values{3, 4});
    CHECK_THROWS_WITH(read(list.substr(0, 60)), mentions("truncated"));
    CHECK_THROWS_WITH(read(replaced(list, "b.csv", "all")), mentions("cannot list another"));
    CHECK_THROWS_WITH(read(replaced(list, "0.5", "null")), mentions("entry 2"));
}
