#include "plots/axis.hpp"
#include "plots/pens.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <random>
#include <set>
#include <tuple>

using namespace phasecheck;
using namespace phasecheck::reports;

namespace {

using Labels = std::vector<std::string>;

Labels labels_of(const Axis& axis) {
    Labels labels;
    for (const Tick& tick : axis.ticks) {
        if (!tick.label.empty()) {
            labels.push_back(tick.label);
        }
    }
    return labels;
}

} // namespace

TEST_CASE("ticks are round numbers") {
    CHECK(labels_of(make_axis({-0.21, 0.6}, false)) == Labels{"−0.2", "0", "0.2", "0.4", "0.6"});
    CHECK(labels_of(make_axis({1, 2, 3}, false)) == Labels{"1", "2", "3"});
    CHECK(labels_of(make_axis({0, 4e-7}, false)) ==
          Labels{"0", "1×10⁻⁷", "2×10⁻⁷", "3×10⁻⁷", "4×10⁻⁷"});
    CHECK(labels_of(make_axis({5, 20}, true)) == Labels{"5", "10", "20"});
    CHECK(labels_of(make_axis({1e-6, 1e-3}, true)) == Labels{"10⁻⁶", "10⁻⁵", "10⁻⁴", "10⁻³"});
}

TEST_CASE("a tiny range on a large value is shown from an offset") {
    const Axis axis = make_axis({8.5, 8.5 + 4e-10}, false);
    CHECK(axis.offset == " − 8.5");
    CHECK(labels_of(axis).back() == "4×10⁻¹⁰");
}

TEST_CASE("values that an axis cannot show do not stretch it") {
    const Axis axis = make_axis({not_measured, -1, 0, 1, 10, INFINITY}, true);
    CHECK(axis.log);
    CHECK(axis.low > 0.5);
    CHECK(axis.high < 20);
    CHECK_FALSE(make_axis({-1, 0}, true).log);
    CHECK(labels_of(make_axis({not_measured}, true)).size() >= 3);
}

TEST_CASE("any range gets a few distinct ticks and holds its data") {
    std::mt19937 random(3);
    std::uniform_real_distribution<double> unit(0, 1);
    for (int trial = 0; trial < 6000; ++trial) {
        const bool log = trial % 2 == 0;
        const double sign = log || trial % 4 == 1 ? 1 : -1;
        const double first =
            sign * std::pow(10, (trial % 3 == 0 ? 560 : 12) * (unit(random) - 0.5));
        const double second = first + std::abs(first) * std::pow(10, 36 * unit(random) - 18);
        const Axis axis = make_axis({first, second}, log);
        const Labels labels = labels_of(axis);
        INFO(trial << ": " << first << " + " << second - first);
        REQUIRE(labels.size() >= 2);
        REQUIRE(labels.size() <= 10);
        REQUIRE(std::set(labels.begin(), labels.end()).size() == labels.size());
        REQUIRE(axis.fraction(first) >= 0);
        REQUIRE(axis.fraction(second) <= 1);
        for (const Tick& tick : axis.ticks) {
            REQUIRE(std::abs(axis.fraction(tick.value) - 0.5) < 0.52);
        }
    }
}

TEST_CASE("a dozen series look different, unless they ask to share a colour") {
    for (const SeriesStyle style : {SeriesStyle::line, SeriesStyle::dashed, SeriesStyle::points}) {
        std::set<std::tuple<std::string_view, std::string_view, std::size_t>> looks;
        for (const Pen& pen : choose_pens(std::vector<Series>(12, {.label = "", .style = style}))) {
            looks.emplace(pen.colour, pen.draws_line ? pen.dashes : "", pen.marker);
        }
        CHECK(looks.size() == 12);
    }
    const std::vector<Pen> pens =
        choose_pens({{.label = "a"}, {.label = "b", .colour = 0}, {.label = "c", .colour = 0}});
    CHECK(pens[0].colour != pens[1].colour);
    CHECK(pens[1].colour == pens[2].colour);
}
