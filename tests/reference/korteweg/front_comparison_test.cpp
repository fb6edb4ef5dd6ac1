#include "phasecheck/reference/front_comparison.hpp"
#include "support/catch.hpp"

#include <algorithm>
#include <cmath>

using namespace phasecheck;

TEST_CASE("Positions across an interface at rest span its tanh profile in steps of a twentieth") {
    // Source: the Landau profile is tanh(x/√2ξ). For densities 1 and 2, the vapour's side is within
    // 1e-6 of its bulk value from x = −(ξ/√2) ln 1e6, and the liquid's from (ξ/√2) ln 5e5.
    const Condition condition = {.fluid = {.density_ratio = 2}, .viscosity = 1};
    const Fluid fluid = starred_fluid(condition);
    const double width = fluid.interface_width();
    const std::vector<double> x = positions_across(fluid, fronts_or_reason(condition));
    REQUIRE(x.size() > 2);
    CHECK_THAT(x[1] - x[0], WithinRel(width / 20, 1e-9));
    CHECK(std::ranges::count(x, 0.0) == 1);
    CHECK_THAT(x.front() / width, WithinAbs(-std::log(1e6) / std::sqrt(2.0), 0.1));
    CHECK_THAT(x.back() / width, WithinAbs(std::log(5e5) / std::sqrt(2.0), 0.1));
}

TEST_CASE("A condition without a front gives the reason, and nothing to compare") {
    const Condition condition = {.fluid = {.density_ratio = 2}, .pressure_fraction = 50};
    const FrontSolutions fronts = fronts_or_reason(condition);
    CHECK_FALSE(has_any_front(fronts));
    CHECK_THAT(fronts.viscous_exact.reason, mentions("spinodal"));
    CHECK_FALSE(relative_speed_error({.speed = 1}, fronts).has_value());
    CHECK(positions_across(starred_fluid({.fluid = condition.fluid}), fronts).empty());
}
