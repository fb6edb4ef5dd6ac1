#include "fluids/shan_chen_law.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <cmath>
#include <limits>

namespace phasecheck {
namespace {

/// The bulk pressure of Shan and Chen's pseudopotential of 1994,
///
///     p = c_s² (ρ + Gψ²/2),     ψ = ψ₀ exp(−ρ₀/ρ).
///
/// Two phases exist for G < G_c = −e²ρ₀/ψ₀², and G_c/G takes the place of T/T_c.
class ShanChen94 final : public ShanChenLaw {
public:
    ShanChen94(double coupling, double amplitude, double density, double cs2)
        : coupling_(coupling), amplitude_(amplitude), density_(density), cs2_(cs2) {}

    std::string name() const override { return "shan-chen-94"; }

    DensityRange density_range() const override {
        return {0, 8 * density_ - coupling_ * amplitude_ * amplitude_};
    }

    double pressure(double density) const override {
        return cs2_ * (density + coupling_ * std::pow(psi(density), 2) / 2);
    }

    double sound_speed_squared(double density) const override {
        return cs2_ * (1 + coupling_ * psi(density) * psi_slope(density));
    }

    double chemical_potential(double density) const override {
        const double attraction = std::pow(psi(density), 2) * (2 / density + 1 / density_) / 4;
        return cs2_ * (std::log(density / density_) + coupling_ * attraction);
    }

    Constants constants() const override {
        return {{"G", coupling_}, {"psi_0", amplitude_}, {"rho_0", density_}, {"cs2", cs2_}};
    }

    EquationOfStatePtr rescaled(double density_factor, double pressure_factor) const override {
        return std::make_shared<ShanChen94>(coupling_ * density_factor, amplitude_,
                                            density_ * density_factor,
                                            cs2_ * pressure_factor / density_factor);
    }

    double coupling() const override { return coupling_; }
    double ideal_sound_speed_squared() const override { return cs2_; }

    double psi(double density) const override {
        return density > 0 ? amplitude_ * std::exp(-density_ / density) : 0;
    }

    double psi_slope(double density) const override {
        return density > 0 ? psi(density) * density_ / (density * density) : 0;
    }

private:
    double coupling_;
    double amplitude_;
    double density_;
    double cs2_;
};

} // namespace

FluidFamily shan_chen_94_family() {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    return {
        .name = "shan-chen-94",
        .formula = "p = cs2 (rho + G psi^2/2), psi = psi_0 exp(-rho_0/rho)",
        .constants = {{"G", "interaction strength", -infinity, 0},
                      {"psi_0", "greatest pseudopotential"},
                      {"rho_0", "reference density"},
                      {"cs2", "squared lattice sound speed", 0, infinity, 1.0 / 3}},
        .make = [](const Constants& c) -> EquationOfStatePtr {
            return std::make_shared<ShanChen94>(c.at("G"), c.at("psi_0"), c.at("rho_0"),
                                                c.at("cs2"));
        },
        .reduced =
            [](double temperature, const Constants& given) {
                Constants constants = given;
                constants.insert({{"psi_0", 1}, {"rho_0", 1}});
                constants["G"] = -std::exp(2.0) * constants.at("rho_0") /
                                 (temperature * std::pow(constants.at("psi_0"), 2));
                return constants;
            },
    };
}

} // namespace phasecheck
