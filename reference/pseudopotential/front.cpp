// Fronts and waves of a pseudopotential fluid, in the continuum. With the mass flux m, the
// viscosity ν = (τ − ½)/3 and ′ for d/dx, the balance of momentum across a steady front is
//
//     −(G/12)[ψψ″ + (1 − β)ψ′²] − K(Gψψ′/3)² + 2mνρ′/ρ = p(ρ) − p_v − m²(1/ρ_v − 1/ρ).
//
// With a subscript for d/dρ, the coefficients of ρ″ and of ρ′² are
//
//     a = −Gψψ_ρ/12 = (1/3 − p_ρ)/4,     b = a_ρ + βGψ_ρ²/12 − 16Ka².
//
// Source: the method of Czelusniak, Bingert, Simonis, Wagner and Krause, "Analytical solution for
// dynamic evaporation of liquid in isothermal condition", with this model's capillary terms.

#include "fronts/collocation.hpp"
#include "numerics/numerics.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/pseudopotential.hpp"
#include "pseudopotential/continuum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

class PseudopotentialFront final : public FrontEquation {
public:
    explicit PseudopotentialFront(const PseudopotentialFluid& fluid) : fluid_(fluid), rest_(fluid) {
        require_rising_psi(fluid.coexistence());
    }

    void require_rising_psi(const Saturation& phases) const {
        if (!rest_.psi_rises(phases)) {
            throw NoSolution(fmt::format(
                "the continuum has no smooth interface: dp/drho of the {} fluid exceeds 1/3 "
                "between the densities {:.6g} and {:.6g}, so that psi falls as the density rises",
                eos().name(), phases.vapour_density, phases.liquid_density));
        }
    }

    const EquationOfState& eos() const override { return fluid_.eos(); }
    const Saturation& saturation() const override { return fluid_.coexistence(); }

    Capillarity capillarity(double density) const override {
        // A law has no second derivative, so a_ρ is a difference of fourth order.
        const DensityRange range = eos().density_range();
        const double step = 3e-4 * std::min(density - range.lowest, range.highest - density);
        if (!fluid_.has_psi(density - 2 * step) || !fluid_.has_psi(density + 2 * step)) {
            return {};
        }
        const auto difference = [&](double h) { return a_at(density + h) - a_at(density - h); };
        const double a_slope = (8 * difference(step) - difference(2 * step)) / (12 * step);
        const double a = a_at(density);
        const double mixed =
            fluid_.scheme().beta * fluid_.G() * std::pow(fluid_.psi_slope(density), 2) / 12;
        return {a, a_slope + mixed - 16 * fluid_.K(density) * a * a};
    }

    Viscosity viscosity(const Jump& /*target*/, const Jump& /*here*/) const override {
        return {.vapour = fluid_.scheme().viscosity()};
    }

    double rest_steepness(double s) const override {
        const Saturation& phases = saturation();
        const double span = std::log(phases.liquid_density / phases.vapour_density);
        const double density = phases.vapour_density * std::exp(s * span);
        return rest_.slope(phases, density) / (density * span * s * (1 - s));
    }

    Balance balance(const Jump& jump, const Viscosity& viscosity, double liquid_density,
                    const ScalarFunction& slope) const override {
        const double vapour = jump.vapour_density();
        const auto weighted = [&](const ScalarFunction& f) {
            return integrate_over_density([&](double rho) { return f(rho) * rest_.weight(rho); },
                                          vapour, liquid_density, 1e-7);
        };
        return {.drive = weighted([&](double rho) { return jump.excess_pressure(rho, 0); }),
                .friction = weighted([&](double rho) {
                    return viscosity.longitudinal(rho) * slope(rho) / (rho * rho);
                }),
                .inertia = weighted([&](double rho) { return 1 / vapour - 1 / rho; })};
    }

private:
    double a_at(double density) const {
        return -fluid_.G() * fluid_.psi(density) * fluid_.psi_slope(density) / 12;
    }

    const PseudopotentialFluid& fluid_;
    RestingInterface rest_;
};

} // namespace

Profile flat_profile(const PseudopotentialFluid& fluid) {
    const PseudopotentialFront equation(fluid);
    return {fluid.coexistence().vapour_density, fluid.coexistence().liquid_density,
            [&](double s) { return equation.rest_steepness(s); }};
}

Front exact_viscous_front(const PseudopotentialFluid& fluid, double pressure_fraction,
                          const Accuracy& accuracy) {
    const PseudopotentialFront equation(fluid);
    const Jump target(fluid.eos(), fluid.coexistence(), pressure_fraction);
    if (pressure_fraction == 1) {
        Front front = target.front(fluid.coexistence().liquid_density, 0);
        front.profile = flat_profile(fluid);
        return front;
    }
    Saturation phases = fluid.coexistence();
    phases.vapour_density = target.vapour_density();
    equation.require_rising_psi(phases);
    return collocate_front(equation, target, accuracy);
}

LinearWave linear_wave(const PseudopotentialFluid& fluid, double density, double wavenumber) {
    const double k2 = wavenumber * wavenumber;
    const double c2 = fluid.eos().sound_speed_squared(density);
    return {fluid.scheme().viscosity() * k2, k2 * (c2 + (1.0 / 3 - c2) * k2 / 4)};
}

} // namespace phasecheck
