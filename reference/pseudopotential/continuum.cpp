#include "pseudopotential/continuum.hpp"

#include "numerics/numerics.hpp"
#include "pseudopotential/forcing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {

RestingInterface::RestingInterface(const PseudopotentialFluid& fluid) : fluid_(fluid) {
    log_factor_origin_ = log_factor(fluid.maxwell().vapour_spinodal);
}

double RestingInterface::log_factor(double density) const {
    // As Gψ dψ = 3dp − dρ and dp = ρ dμ, the integral of Kψ dψ has a closed form.
    const auto [k, s] = forcing_weights(fluid_.scheme());
    const double power = 2 * (1 - fluid_.scheme().beta) + 8 * fluid_.G() * s / 3;
    const double excess =
        k == 0 ? 0 : fluid_.eos().chemical_potential(density) - std::log(density) / 3;
    return power * std::log(fluid_.psi(density)) + 8 * k * excess - log_factor_origin_;
}

double RestingInterface::weight(double density) const {
    return std::exp(log_factor(density)) * fluid_.psi_slope(density) / fluid_.psi(density);
}

std::optional<Saturation> RestingInterface::coexistence() const {
    const EquationOfState& eos = fluid_.eos();
    const auto phases_at = [&](double pressure) {
        Saturation phases = fluid_.maxwell();
        phases.pressure = pressure;
        phases.vapour_density = vapour_density_at(eos, phases, pressure);
        phases.liquid_density = liquid_density_at(eos, phases, pressure);
        return phases;
    };
    const auto imbalance = [&](double pressure) {
        const Saturation phases = phases_at(pressure);
        const auto part = [&](double from, double to) {
            return integrate_over_density(
                [&](double rho) { return (eos.pressure(rho) - pressure) * weight(rho); }, from, to);
        };
        // The two parts cancel, so each is taken to a fraction of itself.
        return part(phases.vapour_density, phases.vapour_spinodal) +
               part(phases.vapour_spinodal, phases.liquid_density);
    };
    const DensityRange range = eos.density_range();
    const double floor =
        std::max(eos.pressure(range.lowest), eos.pressure(fluid_.maxwell().liquid_spinodal));
    double high =
        std::min(eos.pressure(fluid_.maxwell().vapour_spinodal), eos.pressure(range.highest));
    if (!(imbalance(high) < 0)) {
        return std::nullopt;
    }
    constexpr int most_steps = 25; // 15 decades of pressure
    for (int step = 0; step < most_steps; ++step) {
        const double low = floor + (high - floor) / 4;
        if (!fluid_.has_psi(phases_at(low).vapour_density)) {
            break;
        }
        const double at_low = imbalance(low);
        if (!std::isfinite(at_low)) {
            break;
        }
        if (at_low > 0) {
            Saturation phases =
                phases_at(find_root(imbalance, low, high, "the saturation pressure"));
            phases.chemical_potential = eos.chemical_potential(phases.vapour_density);
            return phases;
        }
        high = low;
    }
    return std::nullopt;
}

double RestingInterface::psi_gradient(const Saturation& phases, double density) const {
    // Starting in the phase whose pressure has the same sign of p − P avoids all cancellation.
    const bool near_vapour =
        density < phases.vapour_spinodal ||
        (density < phases.liquid_spinodal && fluid_.eos().pressure(density) > phases.pressure);
    const double integral = integrate_over_density(
        [&](double rho) { return (fluid_.eos().pressure(rho) - phases.pressure) * weight(rho); },
        near_vapour ? phases.vapour_density : phases.liquid_density, density, 1e-8);
    return std::sqrt(std::max(-24 / fluid_.G() * integral * std::exp(-log_factor(density)), 0.0));
}

double RestingInterface::slope(const Saturation& phases, double density) const {
    return psi_gradient(phases, density) / fluid_.psi_slope(density);
}

double RestingInterface::surface_tension(const Saturation& phases) const {
    const double G = fluid_.G();
    const auto stress = [&](double rho) {
        const double per_gradient_squared =
            -fluid_.scheme().beta * G / 18 + fluid_.K(rho) * std::pow(G * fluid_.psi(rho) / 3, 2);
        return per_gradient_squared * psi_gradient(phases, rho) *
               std::max(fluid_.psi_slope(rho), 0.0);
    };
    return integrate_over_density(stress, phases.vapour_density, phases.liquid_density, 1e-9);
}

bool RestingInterface::psi_rises(const Saturation& phases) const {
    constexpr int samples = 64;
    for (int i = 0; i <= samples; ++i) {
        if (!(fluid_.psi_slope(phases.vapour_density + phases.density_jump() * i / samples) > 0)) {
            return false;
        }
    }
    return true;
}

double RestingInterface::width(const Saturation& phases) const {
    // Between the spinodals ψ always rises.
    const bool whole = psi_rises(phases);
    const double steepest = find_minimum([&](double density) { return -slope(phases, density); },
                                         whole ? phases.vapour_density : phases.vapour_spinodal,
                                         whole ? phases.liquid_density : phases.liquid_spinodal);
    return phases.density_jump() / (2 * std::numbers::sqrt2 * slope(phases, steepest));
}

} // namespace phasecheck
