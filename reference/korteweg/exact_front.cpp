// The exact viscous front of a Korteweg fluid. With the mass flux m and ′ for d/dx,
//
//     κρρ″ − κρ′²/2 + m η(ρ) ρ′/ρ² = p(ρ) − p_v − m²(1/ρ_v − 1/ρ).
//
// Source: Czelusniak, Bingert, Simonis, Wagner and Krause, "Analytical solution for dynamic
// evaporation of liquid in isothermal condition", corrected as in docs/physics.md.

#include "fronts/collocation.hpp"
#include "korteweg/balance.hpp"
#include "phasecheck/reference/front.hpp"

#include <cmath>

namespace phasecheck {
namespace {

class KortewegFront final : public FrontEquation {
public:
    explicit KortewegFront(const Fluid& fluid)
        : fluid_(fluid), rest_(fluid.eos(), fluid.saturation(), 1) {}

    const EquationOfState& eos() const override { return fluid_.eos(); }
    const Saturation& saturation() const override { return fluid_.saturation(); }

    Capillarity capillarity(double density) const override {
        return {fluid_.kappa() * density, -fluid_.kappa() / 2};
    }

    /// ν* stays the target's, so that a limit of existence that is found on the way holds for the
    /// ν* that the user gave.
    Viscosity viscosity(const Jump& target, const Jump& here) const override {
        const double thinning = here.vapour_density() / target.vapour_density();
        Viscosity scaled = fluid_.viscosity();
        scaled.vapour *= std::sqrt(thinning);
        scaled.vapour_density *= scaled.stress.law == ViscosityLaw::dynamic ? thinning : 1;
        return scaled;
    }

    double rest_steepness(double s) const override {
        return inviscid_steepness(fluid_, rest_, s, saturation().liquid_density, 0);
    }

    Balance balance(const Jump& jump, const Viscosity& viscosity, double liquid_density,
                    const ScalarFunction& slope) const override {
        const double vapour = jump.vapour_density();
        return {.drive = driving_force(fluid_, jump, liquid_density, 0),
                .friction = friction_integral(viscosity, slope, vapour, liquid_density),
                .inertia = std::pow(1 / vapour - 1 / liquid_density, 2) / 2};
    }

private:
    const Fluid& fluid_;
    Jump rest_;
};

} // namespace

Front exact_viscous_front(const Fluid& fluid, double pressure_fraction, const Accuracy& accuracy) {
    const Jump target(fluid.eos(), fluid.saturation(), pressure_fraction);
    if (fluid.viscosity().vapour == 0 && pressure_fraction > 1) {
        target.no_front("steady condensation needs viscosity");
    }
    if (fluid.viscosity().vapour == 0 || pressure_fraction == 1) {
        return inviscid_front(fluid, pressure_fraction);
    }
    return collocate_front(KortewegFront(fluid), target, accuracy);
}

} // namespace phasecheck
