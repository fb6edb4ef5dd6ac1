#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"

#include <cmath>

namespace phasecheck {
namespace {

/// The paper's fluid, after Briant, Wagner and Yeomans. With n = (ρ − ρ_c)/ρ_c, τ_w = 1 − T/T_c:
///
///     p = p_c (n + 1)² (3n² − 2n + 1 − 2τ_w),     μ = (4p_c/ρ_c) n (n² − τ_w).
///
/// It saturates at ρ = ρ_c (1 ∓ √τ_w).
class Landau final : public EquationOfState {
public:
    Landau(double critical_density, double critical_pressure, double tau)
        : density_(critical_density), pressure_(critical_pressure), tau_(tau) {}

    std::string name() const override { return "landau"; }
    DensityRange density_range() const override { return {0, 6 * density_}; }

    // These are expanded in ρ/ρ_c rather than n, which keeps their digits in a thin vapour.
    double pressure(double density) const override {
        const double x = density / density_;
        return pressure_ * x * x * ((3 * x - 8) * x + 6 - 2 * tau_);
    }

    double sound_speed_squared(double density) const override {
        const double x = density / density_;
        return 4 * pressure_ / density_ * x * (3 * (x - 1) * (x - 1) - tau_);
    }

    double chemical_potential(double density) const override {
        const double x = density / density_;
        return 4 * pressure_ / density_ * (x - 1) * (x * (x - 2) + (1 - tau_));
    }

    std::vector<double> chemical_potential_polynomial() const override {
        const double scale = 4 * pressure_ / density_;
        return {scale * (tau_ - 1), scale * (3 - tau_) / density_,
                -3 * scale / std::pow(density_, 2), scale / std::pow(density_, 3)};
    }

    Constants constants() const override {
        return {{"rho_c", density_}, {"p_c", pressure_}, {"tau_w", tau_}};
    }

    EquationOfStatePtr rescaled(double density_factor, double pressure_factor) const override {
        return std::make_shared<Landau>(density_ * density_factor, pressure_ * pressure_factor,
                                        tau_);
    }

private:
    double density_;
    double pressure_;
    double tau_;
};

} // namespace

EquationOfStatePtr make_landau(double vapour_density, double liquid_density,
                               double critical_pressure) {
    require_above("the vapour density", vapour_density, 0);
    require_above("the liquid density", liquid_density, vapour_density);
    require_above("the critical pressure", critical_pressure, 0);
    const double sum = liquid_density + vapour_density;
    return std::make_shared<Landau>(sum / 2, critical_pressure,
                                    std::pow((liquid_density - vapour_density) / sum, 2));
}

FluidFamily landau_family() {
    return {
        .name = "landau",
        .formula = "p = p_c (n+1)^2 (3n^2 - 2n + 1 - 2 tau_w), n = rho/rho_c - 1",
        .constants = {{"rho_c", "critical density"},
                      {"p_c", "critical pressure"},
                      {"tau_w", "1 - T/Tc", 0, 1}},
        .make = [](const Constants& c) -> EquationOfStatePtr {
            return std::make_shared<Landau>(c.at("rho_c"), c.at("p_c"), c.at("tau_w"));
        },
        .reduced =
            [](double temperature, const Constants& given) {
                Constants constants = given;
                constants.insert({{"rho_c", 1}, {"p_c", 1}});
                constants["tau_w"] = 1 - temperature;
                return constants;
            },
    };
}

} // namespace phasecheck
