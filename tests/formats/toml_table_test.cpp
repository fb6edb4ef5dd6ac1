#include "phasecheck/formats/toml_table.hpp"

#include "output_files.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

TomlTable parse(const std::string& text) {
    return TomlTable::parse(text, "run.toml");
}

} // namespace

TEST_CASE("TOML reads the same in every encoding and with every line ending") {
    const Output folder;
    for (const std::string& text : ways_of_saving("# note\nname = \"a\"\n\n[fluid]\nnu = 0.1\n")) {
        const TomlTable table = TomlTable::load(folder.write("run.toml", text));
        CHECK(table.text("name") == "a");
        CHECK(table.required_table("fluid").number("nu") == 0.1);
        CHECK_THAT(table.required_table("fluid").place(), mentions("run.toml:4"));
        CHECK_THROWS_WITH(table.required_table("fluid").text("nu"), mentions("run.toml:5:"));
    }
}

TEST_CASE("TOML takes numbers as Fortran and people write them") {
    const std::vector<std::pair<std::string, double>> spellings = {
        {"1.0D-03", 1e-3}, {"1d2", 100}, {"2.9-241", 2.9e-241}, {"1.", 1},         {".5", 0.5},
        {"-.5E+1", -5},    {"007", 7},   {"1_000", 1000},       {"0,25", 0.25},    {"0", 0},
        {"\u22122", -2},   {"+3", 3},    {"\u00A04", 4},        {"1,5e-3", 1.5e-3}};
    for (const auto& spelling : spellings) {
        CHECK(parse("a = " + spelling.first + " # \xE9").number("a") == spelling.second);
    }
    CHECK(parse("a = [1.,.5,\n 1D1]").numbers("a") == std::vector<double>{1, 0.5, 10});
    CHECK(parse("a = {b = 1., 2 = .5}").required_table("a").number("2") == 0.5);
    CHECK(parse("a = 1e3").integer("a") == 1000);
    CHECK(parse("a = 9007199254740993").integer("a") == 9007199254740993);
    CHECK(parse("a = .TRUE.").boolean("a") == true);
    CHECK(parse("a = [3, 'u']").names("a") == std::vector<std::string>{"3", "u"});
}

TEST_CASE("TOML strings are left as they are") {
    CHECK(parse(R"(a = "1.0D-03 # \" .5")").text("a") == "1.0D-03 # \" .5");
    CHECK(parse("a = '''\n x = 1. # '\n'''\nb = 1.").text("a") == " x = 1. # '\n");
    CHECK(parse("a = “b c”").text("a") == "b c");
}

TEST_CASE("TOML keys match in any letter case") {
    const TomlTable table = parse("[Fluid]\nVISCOSITY = 2\nT = 3\nt = 4").required_table("fluid");
    CHECK(table.number("viscosity") == 2);
    CHECK(table.number("T") == 3);
    CHECK(table.number("t") == 4);
    CHECK(table.keys() == std::vector<std::string>{"VISCOSITY", "T", "t"});
    CHECK_NOTHROW(table.allow_only({"viscosity", "T", "t"}));
    CHECK_THROWS_WITH(table.allow_only({"viscosity", "t"}), mentions("given twice"));
}

TEST_CASE("Bad TOML is refused with the line and the fix") {
    CHECK_THROWS_WITH(parse("\na = 1,234"), mentions("run.toml:2: the comma in '1,234'"));
    CHECK_THROWS_WITH(parse("a = 5,10").numbers("a"), mentions("a list as [1, 5]"));
    CHECK_THROWS_WITH(parse("a = NaN").number("a"), mentions("finite"));
    CHECK_THROWS_WITH(parse("a = 1e999").number("a"), mentions("finite"));
    CHECK_THROWS_WITH(parse("a = 1.5").integer("a"), mentions("whole number"));
    CHECK_THROWS_WITH(parse("a = landau"), mentions("text in quotes"));
    CHECK_THROWS_WITH(parse(R"(a = "C:\data")"), mentions("single quotes"));
    CHECK_THROWS_WITH(parse("a = \"\xE9\""), mentions("UTF-8"));
    CHECK_THROWS_WITH(parse("\nviscosty = 1").allow_only({"viscosity"}),
                      mentions("run.toml:2: unknown key 'viscosty'; did you mean 'viscosity'?"));
    CHECK_THROWS_WITH(parse("\n[fluid]").required_table("fluid").required_number("nu"),
                      mentions("run.toml:2: 'nu' is missing in [fluid]"));
}

TEST_CASE("TOML past the limits on size and nesting is refused") {
    CHECK_THROWS_WITH(parse("a = " + std::string(100000, '[')), mentions("limit of 32"));
    CHECK_THROWS_WITH(parse("[a" + replaced(std::string(100000, '.'), ".", ".'a'") + "]"),
                      mentions("limit of 32"));
    const Output folder;
    const auto file = folder.write("big.toml", "a = 1\n");
    resize_file(file, 1U << 30U);
    CHECK_THROWS_WITH(TomlTable::load(file), mentions("limit is 1 MiB"));
    CHECK_THROWS_WITH(TomlTable::load(folder.path()), mentions("folder"));
}
