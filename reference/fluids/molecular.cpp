#include "fluids/molecular.hpp"

#include "phasecheck/base/input_error.hpp"

namespace phasecheck {

std::vector<ConstantSpec> molecular_constants() {
    return {{"a", "attraction"},
            {"b", "co-volume"},
            {"R", "gas constant"},
            {"T", "absolute temperature"}};
}

Constants given_or_reduced(const Constants& given, const CriticalPoint& critical) {
    Constants constants = given;
    const std::size_t count = given.count("a") + given.count("b") + given.count("R");
    if (count == 0) {
        const double b = critical.packing;
        const double a = b * b / critical.pressure;
        constants.insert({{"a", a}, {"b", b}, {"R", critical.temperature * a / b}});
    } else if (count < 3) {
        throw InputError("give all of the constants a, b and R, or none for the reduced form");
    }
    return constants;
}

double critical_temperature(const Constants& constants, const CriticalPoint& critical) {
    return critical.temperature * constants.at("a") / (constants.at("b") * constants.at("R"));
}

Constants rescaled_molecular(Constants constants, double density_factor, double pressure_factor) {
    constants.at("a") *= pressure_factor / (density_factor * density_factor);
    constants.at("b") /= density_factor;
    constants.at("R") *= pressure_factor / density_factor;
    return constants;
}

} // namespace phasecheck
