// Files large enough to be mapped, and to be shared out among threads. The expected values are
// those that the tests write.

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/number.hpp"
#include "phasecheck/formats/snapshot_source.hpp"
#include "phasecheck/formats/stored_output.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"

#include <fmt/format.h>

#include <numeric>

using namespace phasecheck;

namespace {

constexpr std::size_t side = 200;

std::vector<double> counting() {
    std::vector<double> values(side * side);
    std::iota(values.begin(), values.end(), 1);
    return values;
}

std::vector<Snapshot> read_on(int threads, const OutputSpec& spec, const ScratchFolder& folder) {
    const WorkScope work(threads);
    std::vector<Snapshot> all;
    read_snapshots(spec, folder.path(), [&](const Snapshot& snapshot) {
        all.push_back(snapshot);
        return Next::more;
    });
    return all;
}

std::string error_of(const std::function<void()>& work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

bool mentions_text(const std::string& message, std::string_view part) {
    return message.find(part) != std::string::npos;
}

} // namespace

TEST_CASE("a mapped file that shrinks while it is read is an error, by a few bytes or by all") {
    const std::vector<double> values = counting();
    const std::string bytes(reinterpret_cast<const char*>(values.data()), 8 * values.size());
    const OutputSpec spec = {.files = "rho_0.bin",
                             .density = "",
                             .spacing = {1},
                             .shape = {side, side},
                             .dtype = "float64"};
    for (const std::size_t left :
         {bytes.size(), bytes.size() - 8, bytes.size() / 2, std::size_t{0}}) {
        const ScratchFolder folder;
        const std::filesystem::path file = folder.write(spec.files, bytes);
        Snapshot again = read_on(1, spec, folder).at(0);
        again.density.clear();
        std::filesystem::resize_file(file, left);
        const std::string error = error_of([&] { again.source->fill(again); });
        if (left == bytes.size()) {
            CHECK((error.empty() && again.density == values));
        } else {
            CHECK(mentions_text(error, "rho_0.bin: the file became shorter while it was read"));
        }
    }
}

TEST_CASE("a large table is read alike on any threads, in either order, and progress is told") {
    for (const bool along_x : {true, false}) {
        std::string text = "x,y,note,rho\r\n";
        for (std::size_t row = 0; row < side * side; ++row) {
            const std::size_t x = along_x ? row % side : row / side;
            const std::size_t y = along_x ? row / side : row % side;
            text +=
                fmt::format(row % 9001 == 7 ? fmt::runtime("{}, {},\"a b\",{}.00\r\n# a note\r\n")
                                            : fmt::runtime("{},{},a,{}.00\r\n"),
                            x, y, 1 + x + side * y);
        }
        const ScratchFolder folder;
        const OutputSpec spec = {.files = "rho_*.csv", .density = "rho"};
        folder.write("rho_0.csv", text);
        for (const int threads : {1, 3}) {
            const Snapshot read = read_on(threads, spec, folder).at(0);
            CHECK((read.density == counting()));
            CHECK(read.density_rounding.absolute == 0.005);
        }
        std::vector<std::string> told;
        const WorkScope work(1, [&](std::string_view things, std::size_t done, std::size_t all) {
            told.push_back(fmt::format("{} of {} {}", done, all, things));
        });
        read_snapshots(spec, folder.path(), [](const Snapshot&) { return Next::more; });
        CHECK(told == std::vector<std::string>{"0 of 1 files", "0 of 1 snapshots"});

        folder.write("rho_0.csv", text.substr(0, text.size() - 4));
        CHECK(mentions_text(error_of([&] { read_on(3, spec, folder); }), "truncated"));
        folder.write("rho_0.csv", text.replace(text.find("\n150,150,a,"), 11, "\n150,150,"));
        CHECK(mentions_text(error_of([&] { read_on(3, spec, folder); }),
                            "has 3 values where the table has 4"));
    }
}

TEST_CASE("the quick way to a number finds what the careful one does") {
    // A plus sign in front takes the careful way.
    for (const std::string text :
         {"0", "7", "120", "0.0", "0.000", "1.", "10.50", "0.00120", "1e5", "1.50E-03",
          "00.10e+300", "1e400", "1e-400", "4.9e-324", "0.30000000000000004",
          "123456789012345678901234567890.5", "0e0"}) {
        INFO(text);
        const readers::Number quick = readers::parse_number(text).value();
        const readers::Number careful = readers::parse_number('+' + text).value();
        const auto all = [](const readers::Number& n) {
            return std::tuple(n.value, n.digits, n.decimals, n.last_place, n.exponent_digits,
                              n.padded);
        };
        CHECK((all(quick) == all(careful)));
    }
}
