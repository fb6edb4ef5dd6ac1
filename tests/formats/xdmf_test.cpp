// XDMF after "XDMF Model and Format" at xdmf.org. Origins and spacings are in the order in which
// VTK's reader takes them, the slowest axis first.

#include "output_files.hpp"
#include "phasecheck/formats/inspection.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

#include <set>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

std::string xdmf(const std::string& domain) {
    return "<Xdmf xmlns:xi='http://www.w3.org/2001/XInclude'>\n<Domain>\n" + domain +
           "\n</Domain>\n</Xdmf>\n";
}

std::string item(const std::string& dimensions, const std::string& values,
                 const std::string& more = "") {
    return fmt::format("<DataItem Dimensions='{}' {}>{}</DataItem>", dimensions, more, values);
}

std::string field(const std::string& data, const std::string& more = "Name='rho'") {
    return fmt::format("<Attribute {}>{}</Attribute>", more, data);
}

std::string grid(const std::string& content, const std::string& more = "") {
    return fmt::format("<Grid {}>{}</Grid>", more, content);
}

std::string temporal(const std::string& content) {
    return grid(content, "GridType='Collection' CollectionType='Temporal'");
}

/// Three points along x, which are 2 apart, and two along y, which are 5 apart.
std::string image(const std::string& origin = "10 1") {
    return "<Topology TopologyType='2DCoRectMesh' Dimensions='2 3'/><Geometry "
           "GeometryType='Origin_DxDy'>" +
           item("2", origin) + item("2", "5 2") + "</Geometry>";
}

const std::string six = field(item("2 3", "1 2 3\n4 5 6"));
const Values six_values = {1, 2, 3, 4, 5, 6};

} // namespace

TEST_CASE("XDMF gives one lattice in many ways") {
    const std::string x = item("6", "1 3 5 1 3 5");
    const std::string y = item("6", "10 10 10 15 15 15");
    const std::string points = "<Geometry GeometryType='XY'>" +
                               item("6 2", "1 10 3 10 5 10 1 15 3 15 5 15") + "</Geometry>";
    const std::vector<std::string> shapes = {
        image(),
        "<Topology Type='3DCORECTMESH' NumberOfElements='1 2 3'/><Geometry Type='ORIGIN_DXDYDZ'>" +
            item("3", "0 10 1") + item("3", "1 5 2") + "</Geometry>",
        "<Topology TopologyType='2DRectMesh' Dimensions='2 3'/><Geometry GeometryType='VXVY'>" +
            item("3", "1 3 5") + item("2", "10 15") + "</Geometry>",
        "<Topology TopologyType='2DSMesh' Dimensions='2 3'/><Geometry GeometryType='X_Y'>" + x + y +
            "</Geometry>",
        "<Topology TopologyType='Quadrilateral' NumberOfElements='2' BaseOffset='1'>" +
            item("2 4", "1 2 5 4 2 3 6 5") + "</Topology>" + points,
        "<Topology TopologyType='Mixed'>" + item("11", "5 0 1 4 3 3 4 1 2 5 4") + "</Topology>" +
            points};
    const std::string on_cells = field(item("2", "7 8"), "Name='p' Center='Cell'");
    for (const std::string& shape : shapes) {
        const std::string text = xdmf(grid(fmt::format("{}{}{}", shape, six, on_cells)));
        const Snapshot snapshot = read_file(text).at(0);
        CHECK(snapshot.grid.axes == std::array<Values, 3>{{{1, 3, 5}, {10, 15}, {0}}});
        CHECK(snapshot.density == six_values);
        const Snapshot cells = read_file(text, "density = 'p'").at(0);
        CHECK(cells.grid.axes[0] == Values{2, 4});
        CHECK(cells.density == Values{7, 8});
    }
    for (const std::string& saved : ways_of_saving(xdmf(grid(image() + six)))) {
        CHECK(read_file(saved).at(0).density == six_values);
    }
    CHECK_THROWS_WITH(read_file(xdmf(grid(replaced(shapes[2], "'2 3'", "'3 2'") + six))),
                      mentions("along z, y and x"));
    CHECK_THROWS_WITH(read_file(xdmf(grid(replaced(shapes[4], "BaseOffset='1'", "") + six))),
                      mentions("BaseOffset"));
    CHECK_THROWS_WITH(read_file(xdmf(grid(image() + replaced(six, " 6<", "<")))),
                      mentions("data:3: this DataItem has 5 values"));
    CHECK_THROWS_WITH(read_file(xdmf(grid(image() + field(item("2", "7 8"))))),
                      mentions("check its Center"));
    CHECK_THROWS_WITH(read_file(xdmf(grid(image() + six)).substr(0, 200)), mentions("truncated"));
}

TEST_CASE("XDMF states times in many ways") {
    const std::string step = grid(image() + six);
    const auto times = [&](const std::string& time, const std::string& steps) {
        return times_of(read_file(xdmf(temporal(time + steps))));
    };
    const auto at = [](const std::string& time) { return grid(time + image() + six); };
    CHECK(times("", at("<Time Value='2.5'/>") + at("<Time Value='1'/>")) == Values{1, 2.5});
    CHECK(times("<Time TimeType='List'>" + item("2", "4 9") + "</Time>", step + step) ==
          Values{4, 9});
    const std::string slab = "<Time TimeType='HyperSlab'>" + item("3", "1 0.5 3") + "</Time>";
    CHECK(times(slab, step + step + step) == Values{1, 1.5, 2});
    CHECK(times("", at(field(item("1", "7"), "Name='TimeValue' Center='Grid'"))) == Values{7});
    CHECK(times("<Time TimeType='Range'>" + item("2", "0 9") + "</Time>",
                at("<Time Value='2'/>")) == Values{2});
    CHECK_THROWS_WITH(times("", step + step), mentions("unknown"));
    CHECK_THROWS_WITH(times("", at("<Time Value='1'/>") + step), mentions("states no time"));
    CHECK_THROWS_WITH(
        times("", at("<Time Value='1'/>") + replaced(at("<Time Value='1'/>"), " 6<", " 7<")),
        mentions("given twice"));
}

TEST_CASE("A spatial collection of XDMF is joined, and none of it is dropped") {
    const std::string lower = grid(image() + six);
    const std::string upper = grid(image("15 1") + field(item("6", "4 5 6 7 8 9")));
    const std::string spatial = "GridType='Collection' CollectionType='Spatial'";
    const Snapshot whole =
        read_file(xdmf(temporal(grid("<Time Value='3'/>" + upper + lower, spatial)))).at(0);
    CHECK(whole.time == 3);
    CHECK(whole.density == Values{1, 2, 3, 4, 5, 6, 7, 8, 9});
    CHECK_THROWS_WITH(
        read_file(xdmf(grid(upper + grid("<Time Value='3'/>" + image() + six), spatial))),
        mentions("states no time"));
}

TEST_CASE("XDMF takes raw binary, hyperslabs and joined components") {
    const Output output;
    output.write("a.bin", "head" + bytes_of<double>({0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, //
                                                     1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0},
                                                    true));
    output.write("u.bin", bytes_of<float>({6, 5, 4, 3, 2, 1}));
    const std::string stack =
        item("2 2 6", "a.bin", "Format='Binary' Precision='8' Endian='Big' Seek='4'");
    const std::string slab =
        item("2 3", item("3 3", "1 0 0 1 1 2 1 2 3") + stack, "ItemType='HyperSlab'");
    const std::string u = item("2 3", "\n u.bin\n", "Format='Binary'");
    const std::string text = xdmf(
        grid(image() + field(slab) +
             field(item("2 3 3", u + slab, "ItemType='Function' Function='JOIN($0, $1, 0*$1)'"),
                   "Name='u' AttributeType='Vector'") +
             field(item("2 3", u, "ItemType='Function' Function='SQRT($0)'"), "Name='speed'")));
    output.write("a.xmf", text);
    const auto read = [&](const std::string& velocity) {
        return output.read("files = 'a.xmf'\ndensity = 'rho'\nvelocity = '" + velocity + "'").at(0);
    };
    CHECK(read("u").density == six_values);
    CHECK(read("u").velocity ==
          std::array<Values, 3>{{{6, 5, 4, 3, 2, 1}, six_values, Values(6, 0)}});
    CHECK_THROWS_WITH(read("speed"), mentions("'SQRT($0)' is not supported"));
    CHECK_THAT(inspect_output(output.path() / "a.xmf").notes.at(0), mentions("SQRT"));
    output.write("u.bin", bytes_of<double>(six_values));
    CHECK_THROWS_WITH(read("u"), mentions("state its Precision"));
    output.write("u.bin", bytes_of<int>({24, 0, 0, 0, 0, 0, 0, 24}));
    CHECK_THROWS_WITH(read("u"), mentions("Seek=\"4\""));
    output.write("u.bin", bytes_of<float>({6, 5, 4, 3, 2}));
    CHECK_THROWS_WITH(read("u"), mentions("u.bin: the file is truncated"));
}

TEST_CASE("XDMF follows references, entities and includes") {
    const Output output;
    const std::string shape = "<Topology Reference='/Xdmf/Domain/Topology[1]'/>"
                              "<Geometry Reference='XML'>/Xdmf/Domain/Geometry</Geometry>";
    output.write("mesh.xmf", xdmf(image()));
    output.write("steps/1.bin", bytes_of<float>({1, 2, 3, 4, 5, 6}));
    output.write("steps/1.xmf", "<!DOCTYPE Xdmf [<!-- <!ENTITY nx '9'> --><!ENTITY nx '3'>\n"
                                "<!ENTITY size \"2 &nx;\">]>\n" +
                                    xdmf(grid("<Time Value='1'/>" + shape +
                                              field(item("&size;", "1.bin", "Format='Binary'")))));
    output.write("steps/2.txt", "1 2 3 4 5 6");
    output.write("steps/2.xmf",
                 grid("<Time Value='2'/><xi:include href='../mesh.xmf' xpointer='element(/1/1/1)'/>"
                      "<xi:include href='../mesh.xmf' xpointer='xpointer(//Geometry)'/>" +
                      field(item("6", "<xi:include href='2.txt' parse='text'/>"))));
    output.write("a.xmf",
                 xdmf("<xi:include href='mesh.xmf'/>" +
                      temporal("<xi:include href='steps\\1.xmf' xpointer='xpointer(//Xdmf/Domain/"
                               "Grid)'/><xi:include href='steps/2.xmf'/>")));
    std::set<std::string> opened;
    Values times;
    read_snapshots(
        {"a.xmf", "rho"}, output.path(),
        [&](const Snapshot& snapshot) {
            CHECK(snapshot.density == six_values);
            times.push_back(snapshot.time);
            return Next::more;
        },
        [&](const std::filesystem::path& file) { opened.insert(file.filename()); });
    CHECK(times == Values{1, 2});
    CHECK(opened == std::set<std::string>{"a.xmf", "mesh.xmf", "1.xmf", "1.bin", "2.xmf", "2.txt"});
}

TEST_CASE("XDMF that leads nowhere, or in a loop, is refused") {
    const auto refuses = [](const std::string& text, const std::string& cause) {
        CHECK_THROWS_WITH(read_file(text), mentions(cause));
    };
    refuses(xdmf("<xi:include href='gone.xmf'/>"), "gone.xmf' that it lists is missing");
    refuses(xdmf("<xi:include href='data'/>"), "in a loop");
    refuses(xdmf("<xi:include xpointer='xpointer(//Domain)'/>"), "in a loop");
    refuses(xdmf(grid("<xi:include xpointer='xpointer(//Grid)'/>")), "in a loop");
    refuses(xdmf("<xi:include xpointer='xpointer(//Mesh)'/>"), "leads to nothing");
    refuses(xdmf("<xi:include xpointer='xpointer(//[)'/>"), "is not an XPath");
    refuses(xdmf("<Grid Reference='//Grid'/>"), "in a loop");
    refuses("<!DOCTYPE Xdmf [<!ENTITY a '&a;&a;'>]>" + xdmf("&a;"), "in a loop");
    refuses("<!DOCTYPE Xdmf [<!ENTITY a SYSTEM 'b'>]>" + xdmf("&a;"), "another file");
}

TEST_CASE("The limit on values counts all arrays and files of a snapshot") {
    // Each is at the limit of 2^29 values, with its geometry, and is missing if it is read.
    const auto large = [](const std::string& name) {
        return field(item("134217727 4", "gone.bin", "Format='Binary'"), "Name='" + name + "'");
    };
    const std::string line =
        "<Topology Type='1DCoRectMesh' Dimensions='134217727'/><Geometry Type='ORIGIN_DX'>" +
        item("1", "0") + item("1", "1") + "</Geometry>";
    CHECK_THROWS_WITH(read_file(xdmf(grid(line + large("rho") + large("u")))), mentions("missing"));
    CHECK_THROWS_WITH(
        read_file(xdmf(grid(line + large("rho") + large("u"))), "density = 'rho'\nvelocity = 'u'"),
        mentions("limit of 536870912"));
    const Output output;
    output.write("rho", xdmf(grid(image() + six)));
    output.write("u", xdmf(grid(line + large("u"))));
    CHECK_THROWS_WITH(output.read("files = 'rho'\nvelocity_files = 'u'"),
                      mentions("limit of 536870912"));
}
