#include "fluids/shan_chen_law.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <cmath>
#include <limits>

namespace phasecheck {
namespace {

/// The bulk pressure of the Shan–Chen pseudopotential model,
///
///     p = c_s² (ρ + Gψ²/2),     ψ = ρ₀ (1 − exp(−ρ/ρ₀)).
///
/// Two phases exist for G < G_c = −4/ρ₀, and G_c/G takes the place of T/T_c.
class ShanChen final : public ShanChenLaw {
public:
    ShanChen(double coupling, double density, double cs2)
        : coupling_(coupling), density_(density), cs2_(cs2) {}

    std::string name() const override { return "shan-chen"; }

    DensityRange density_range() const override {
        return {0, density_ * (8 - coupling_ * density_)};
    }

    double pressure(double density) const override {
        return cs2_ * (density + coupling_ * psi(density) * psi(density) / 2);
    }

    double sound_speed_squared(double density) const override {
        return cs2_ * (1 + coupling_ * psi(density) * std::exp(-density / density_));
    }

    double chemical_potential(double density) const override {
        const double x = density / density_;
        return cs2_ *
               (std::log(x) + coupling_ * density_ * (std::expint(-x) - std::expint(-2 * x)));
    }

    Constants constants() const override {
        return {{"G", coupling_}, {"rho_0", density_}, {"cs2", cs2_}};
    }

    EquationOfStatePtr rescaled(double density_factor, double pressure_factor) const override {
        return std::make_shared<ShanChen>(coupling_ / density_factor, density_ * density_factor,
                                          cs2_ * pressure_factor / density_factor);
    }

    double coupling() const override { return coupling_; }
    double ideal_sound_speed_squared() const override { return cs2_; }
    double psi(double density) const override {
        return -density_ * std::expm1(-density / density_);
    }
    double psi_slope(double density) const override { return std::exp(-density / density_); }

private:
    double coupling_;
    double density_;
    double cs2_;
};

} // namespace

FluidFamily shan_chen_family() {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    return {
        .name = "shan-chen",
        .formula = "p = cs2 (rho + G psi^2/2), psi = rho_0 (1 - exp(-rho/rho_0))",
        .constants = {{"G", "interaction strength", -infinity, 0},
                      {"rho_0", "reference density", 0, infinity, 1.0},
                      {"cs2", "squared lattice sound speed", 0, infinity, 1.0 / 3}},
        .make = [](const Constants& c) -> EquationOfStatePtr {
            return std::make_shared<ShanChen>(c.at("G"), c.at("rho_0"), c.at("cs2"));
        },
        .reduced = [](double temperature, const Constants& given) -> Constants {
            return {{"G", -4 / (temperature * given.at("rho_0"))}};
        },
    };
}

} // namespace phasecheck
