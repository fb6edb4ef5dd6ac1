#include "fluids/molecular.hpp"
#include "numerics/numerics.hpp"

#include <cmath>
#include <utility>

namespace phasecheck {
namespace {

/// p/(ρRT) of hard spheres that fill the fraction η of space.
double compressibility(double eta) {
    return (1 + eta * (1 + eta * (1 - eta))) / std::pow(1 - eta, 3);
}

/// The derivative of η·compressibility(η).
double hard_sphere_slope(double eta) {
    return (1 + eta * (4 + eta * (4 + eta * (eta - 4)))) / std::pow(1 - eta, 4);
}

/// p = ρRT (1 + η + η² − η³)/(1 − η)³ − aρ², with η = bρ/4.
class CarnahanStarling final : public EquationOfState {
public:
    explicit CarnahanStarling(Constants constants)
        : constants_(std::move(constants)), a_(constants_.at("a")), volume_(constants_.at("b") / 4),
          rt_(constants_.at("R") * constants_.at("T")) {}

    std::string name() const override { return "carnahan-starling"; }
    DensityRange density_range() const override { return {0, 0.99 / volume_}; }

    double pressure(double density) const override {
        return density * (rt_ * compressibility(volume_ * density) - a_ * density);
    }

    double sound_speed_squared(double density) const override {
        return rt_ * hard_sphere_slope(volume_ * density) - 2 * a_ * density;
    }

    double chemical_potential(double density) const override {
        const double eta = volume_ * density;
        const double excess = eta * (8 + eta * (3 * eta - 9)) / std::pow(1 - eta, 3);
        return rt_ * (std::log(eta) + excess) - 2 * a_ * density;
    }

    Constants constants() const override { return constants_; }

    EquationOfStatePtr rescaled(double density_factor, double pressure_factor) const override {
        return std::make_shared<CarnahanStarling>(
            rescaled_molecular(constants_, density_factor, pressure_factor));
    }

private:
    Constants constants_;
    double a_;
    double volume_;
    double rt_;
};

CriticalPoint critical_point() {
    const auto inflection = [](double eta) {
        return hard_sphere_slope(eta) - eta * (8 + eta * (20 - 4 * eta)) / std::pow(1 - eta, 5);
    };
    const double eta = find_root(inflection, 0.05, 0.3, "the critical packing");
    const double packing = 4 * eta;
    const double temperature = 2 * packing / hard_sphere_slope(eta);
    return {packing, temperature, packing * (temperature * compressibility(eta) - packing)};
}

} // namespace

FluidFamily carnahan_starling_family() {
    return {
        .name = "carnahan-starling",
        .formula = "p = rho R T (1 + e + e^2 - e^3)/(1 - e)^3 - a rho^2, e = b rho/4",
        .constants = molecular_constants(),
        .make = [](const Constants& constants) -> EquationOfStatePtr {
            return std::make_shared<CarnahanStarling>(constants);
        },
        .reduced =
            [](double temperature, const Constants& given) {
                const CriticalPoint critical = critical_point();
                Constants constants = given_or_reduced(given, critical);
                constants["T"] = temperature * critical_temperature(constants, critical);
                return constants;
            },
    };
}

} // namespace phasecheck
