#include "catalogue/one_component/temperature.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

double temperature_where(const ScalarFunction& property, double value) {
    const auto excess = [&](double temperature) { return std::log(property(temperature) / value); };
    // There are no two phases at T_c, and the vapour underflows in the cold, so neither end can be
    // evaluated. The bracket walks out from the middle only as far as it must.
    constexpr double nearest_to_an_end = 1e-9;
    double cold = 0.8;
    double hot = 0.9;
    while (cold > nearest_to_an_end && excess(cold) < 0) {
        hot = cold;
        cold = std::max(cold - 0.05, cold / 2);
    }
    while (1 - hot > nearest_to_an_end && excess(hot) > 0) {
        cold = hot;
        hot = 1 - (1 - hot) / 4;
    }
    return find_root(excess, cold, hot, "the temperature", 1e-14);
}

} // namespace phasecheck
