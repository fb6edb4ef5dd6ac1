#include "output_files.hpp"
#include "support/catch.hpp"

#include "phasecheck/base/input_error.hpp"

#include <fmt/format.h>

#include <random>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

constexpr const char* keys = "density = 'rho'\nvelocity = 'u'\nx = 'x'\ntime = 't'";
constexpr const char* clean = "t,x,rho,u\n"
                              "0,0.5,1.25,0.001\n0,1.5,2,-0.5\n"
                              "10,0.5,1.5,2.9e-241\n10,1.5,1.75,0\n";

void check_like_clean(const std::string& text, const std::string& own_keys = keys) {
    INFO(text);
    const auto snapshots = read_file(text, own_keys);
    REQUIRE(times_of(snapshots) == Values{0, 10});
    CHECK(snapshots[1].grid.axes[0] == Values{0.5, 1.5});
    CHECK(snapshots[0].density == Values{1.25, 2});
    CHECK(snapshots[1].density == Values{1.5, 1.75});
    CHECK(snapshots[0].velocity[0] == Values{0.001, -0.5});
    CHECK(snapshots[1].velocity[0] == Values{2.9e-241, 0});
}

} // namespace

TEST_CASE("A table reads the same in every encoding and with every line ending") {
    for (const std::string& text : ways_of_saving(clean)) {
        check_like_clean(text);
    }
}

TEST_CASE("A table reads the same with any separator and decimal mark") {
    for (const std::string separator : {";", "\t", " ", "   ", " ; ", "|", "\t\t"}) {
        const std::string text = replaced(clean, ",", separator);
        check_like_clean(text);
        check_like_clean(replaced(text, ".", ","));
    }
    check_like_clean(replaced(clean, ",", ", "));
    check_like_clean(replaced(clean, "\n", ",\n") + ",,,,\n");
    const std::string quoted = replaced(replaced(clean, ",", "\",\""), "\n", "\"\n\"");
    check_like_clean('"' + replaced(quoted, ".", ","));
}

TEST_CASE("A table reads the same with titles, notes, empty rows and another letter case") {
    check_like_clean(std::string("Results of run 3\nNx 128\nNy 4\n\nsep=,\n") + clean);
    check_like_clean(replaced(clean, "\n", "\n\n  \n"));
    check_like_clean(replaced(clean, "t,x,rho,u", "T,X,Rho,U\ns,m,kg/m3,m/s"));
    check_like_clean(replaced(replaced(clean, ",", " "), "t x rho u", "# t [s] x [m] rho [1] u"));
    check_like_clean(replaced(clean, "10,0.5", "t,x,rho,u\n# more\n10,0.5"));
    check_like_clean(replaced(replaced(clean, "\n", ",liquid\n"), "u,liquid", "u,phase"));
    check_like_clean(replaced(clean, "rho", "R\u00A0ho"));
    check_like_clean(std::string("2 2\n") + clean);
    check_like_clean(clean, "density = 'rho'\nvelocity = 'u'");
}

TEST_CASE("A table takes Fortran's numbers, even where they run together") {
    check_like_clean("t x rho u\n 0. .5 0.125D+01 1.0D-03\n 0. 1.5 2.000-0.500\n"
                     " 1.0E1 .5 1.5d0 2.9-241\n 1.0E1 1.5 +1.75 0.0E+000\n");
}

TEST_CASE("Columns without a header go by number or by the names given") {
    const std::string bare = replaced(clean, "t,x,rho,u\n", "");
    check_like_clean(bare, "time = 1\nx = 2\ndensity = 3\nvelocity = '4'");
    check_like_clean(bare, "columns = ['t', 'x', 'rho', 'u']\ndensity = 'rho'\nvelocity = 'u'");
    CHECK_THROWS_WITH(read_file(bare, keys), mentions("'columns'"));
    CHECK_THROWS_WITH(read_file(bare), mentions("'columns'"));
    CHECK_THROWS_WITH(read_file(clean, "density = 'roh'"), mentions("rho"));
    CHECK_THROWS_WITH(read_file("x,rho,rho\n0,1,2\n1,1,2\n"), mentions("could mean"));
}

TEST_CASE("Rows in any order give the same snapshots") {
    std::vector<std::string> rows;
    rows.reserve(72);
    for (int n = 0; n < 72; ++n) {
        rows.push_back(fmt::format("{} {} {} {} {}\n", n / 24, n % 4, n / 4 % 3, n / 12 % 2, n));
    }
    std::mt19937 random(7);
    std::shuffle(rows.begin(), rows.end(), random);
    const auto snapshots = read_file(fmt::format("step x y z rho\n{}", fmt::join(rows, "")));
    REQUIRE(times_of(snapshots) == Values{0, 1, 2});
    for (std::size_t n = 0; n < 72; ++n) {
        CHECK(snapshots[n / 24].density.at(n % 24) == static_cast<double>(n));
    }
}

TEST_CASE("Steps appended without a time column need their times stated") {
    const std::string blocks = "# i j rho\n1 1 5\n2 1 6\n\n1 2 7\n2 2 8\n\n\n";
    CHECK_THROWS_WITH(read_file(blocks + blocks), mentions("time_from = \"order\""));
    const auto counted =
        read_file(blocks + blocks, "density = 'rho'\ntime_from = 'order'\ntime_scale = 50");
    REQUIRE(times_of(counted) == Values{0, 50});
    CHECK(counted[1].density == Values{5, 6, 7, 8});
    CHECK(times_of(read_file("# t = 0.5\n" + blocks + "# step 7, t = 2\n" + blocks)) ==
          Values{0.5, 2});
    CHECK(times_of(read_file("# T = 0.9\n" + blocks)) == Values{0});
}

TEST_CASE("ParaView's columns give the grid and the vector") {
    const std::string text =
        "\"rho\",\"U:0\",\"U:1\",\"vtkValidPointMask\",\"Points:0\",\"Points:1\"\n"
        "nan,0,0,0,1,3\n3,10,20,1,1,2\n4,11,21,1,1,1\n";
    const Snapshot own = read_file(text, "density = 'rho'\nvelocity = 'U'").at(0);
    CHECK(own.grid.axes[1] == Values{1, 2});
    CHECK(own.density == Values{4, 3});
    CHECK(own.velocity[1] == Values{21, 20});
    CHECK(read_file(text, "density = 'rho'\nvelocity = 'U:1'").at(0).velocity[1] == Values{21, 20});

    const Snapshot turned =
        read_file(text, "density = 'rho'\nvelocity = 'U'\nx = 'Points:1'").at(0);
    CHECK(turned.grid.axes[0] == Values{1, 2});
    CHECK(turned.velocity[0] == Values{21, 20});
    CHECK(turned.velocity[1] == Values{11, 10});
}

TEST_CASE("Non-finite values are passed on, however they are spelt") {
    for (const std::string word : {"NaN", "-nan", "nan(ind)", "-1.#IND00", "1.#QNAN", "#NUM!"}) {
        CHECK(std::isnan(read_file("rho x\n" + word + " 0\n1 1\n").at(0).density.at(0)));
    }
    for (const std::string word : {"inf", "+Infinity", "-Inf", "1.#INF", "1e999", "1.0+400"}) {
        CHECK(std::isinf(read_file("x,rho\n0,1\n1," + word + "\n").at(0).density.at(1)));
    }
    CHECK(read_file("x,rho\n0,1e-999\n1,2\n").at(0).density == Values{0, 2});
}

TEST_CASE("A damaged table is refused with its line") {
    const auto with = [](const std::string& from, const std::string& to) {
        return read_file(replaced(clean, from, to), keys);
    };
    CHECK_THROWS_WITH(with("1.75", "*****"), mentions("data:5: '*****'"));
    CHECK_THROWS_WITH(with("1.25", "*****"), mentions("data:2: '*****'"));
    CHECK_THROWS_WITH(with("1.25", "n/a"), mentions("data:2: in column 3, 'n/a'"));
    CHECK_THROWS_WITH(with("1.25", ""), mentions("data:2: in column 3, a value is missing"));
    CHECK_THROWS_WITH(with(",0.001", ""), mentions("data:2:"));
    CHECK_THROWS_WITH(with("10,0.5", "nan,0.5"), mentions("data:4:"));
    CHECK_THROWS_WITH(with("10,1.5", "10,0.5"), mentions("repeats"));
    CHECK_THROWS_WITH(with("10,", "0,"), mentions("repeats"));
    CHECK_THROWS_WITH(read_file("x;rho\n0;0,5\n1.000;0,7\n"), mentions("data:3: '1.000'"));
    CHECK_THROWS_WITH(read_file("x y rho\n0 0 1\n1 0 1\n0 1 1\n"), mentions("do not fill"));
    CHECK_THROWS_WITH(read_file("x,rho\n"), mentions("no rows"));
    CHECK_THROWS_WITH(read_file(""), mentions("empty"));
    CHECK_THROWS_WITH(read_file("\x1F\x8B..."), mentions("gzip"));
    CHECK_THROWS_WITH(read_file(replaced(std::string(2000, '\n'), "\n", "words\n")),
                      mentions("limit"));
}

TEST_CASE("A table cut anywhere in its last snapshot never reads as a good run") {
    std::string text = "t x rho\n";
    std::size_t last_snapshot = 0;
    for (int n = 0; n < 12; ++n) {
        last_snapshot = n == 6 ? text.size() : last_snapshot;
        text += fmt::format("{} {} {:.4e}\n", n / 6 * 100, n % 6, 0.0123 * (n + 1));
    }
    for (std::size_t length = last_snapshot + 1; length + 1 < text.size(); ++length) {
        INFO(text.substr(0, length));
        CHECK_THROWS_WITH(read_file(text.substr(0, length)), mentions("truncated"));
    }
}

TEST_CASE("A bare matrix needs its spacing and its axes") {
    const std::string matrix = "1 2 3\n4 5 6\n";
    CHECK_THROWS_WITH(read_file(matrix, "spacing = 1"), mentions("axes = \"yx\""));
    CHECK_THROWS_WITH(read_file(matrix, "axes = 'yx'"), mentions("'spacing'"));
    CHECK_THROWS_WITH(read_file(clean, "density = 'rho'\nspacing = 2"), mentions("length_scale"));

    const Snapshot rows = read_file(matrix, "axes = 'yx'\nspacing = [2, -1]\norigin = 1").at(0);
    CHECK(rows.grid.axes[0] == Values{1, 3, 5});
    CHECK(rows.grid.axes[1] == Values{-1, 0});
    CHECK(rows.density == Values{4, 5, 6, 1, 2, 3});
    CHECK(read_file(matrix, "axes = 'xy'\nspacing = 1").at(0).density == Values{1, 4, 2, 5, 3, 6});
    CHECK(read_file("1\n2\n\n3\n", "spacing = 1").at(0).density == Values{1, 2, 3});
    CHECK(read_file("rho\n1\n2\n", "spacing = 0.5").at(0).grid.axes[0] == Values{0, 0.5});
    CHECK_THROWS_WITH(read_file(matrix, "axes = 'yx'\nspacing = 1\nvelocity = 'u'"),
                      mentions("velocity_files"));
}

TEST_CASE("A matrix may stack times in rows or in blocks") {
    const std::string stack = "spacing = 1\ntime_from = 'order'\naxes = ";
    CHECK(read_file("1 2 3\n4 5 6\n", stack + "'tx'").at(1).density == Values{4, 5, 6});
    const std::string blocks = "1 2\n3 4\n\n5 6\n7 8\n";
    CHECK(read_file(blocks, stack + "'tyx'").at(1).density == Values{5, 6, 7, 8});
    CHECK_THROWS_WITH(read_file(blocks, stack + "'yx'"), mentions("2 x 2 x 2"));
    CHECK_THROWS_WITH(read_file(blocks + "\n9 9\n", stack + "'tyx'"), mentions("truncated"));
    CHECK_THROWS_WITH(read_file(blocks + "\n9 9\n", stack + "'yx'"), mentions("truncated"));
}

TEST_CASE("Columns are read by name or by number") {
    const Output output;
    const auto file = output.write("eos.csv", "Pressure law\nRho;p\n0,5;1D-2\n\n2;3\n");
    CHECK(read_columns(file, {"2", "rho"}) == std::vector<Values>{{0.01, 3}, {0.5, 2}});
    CHECK_THROWS_AS(read_columns(file, {"3"}), InputError);
}
