#include "phasecheck/reference/front.hpp"

#include "fronts/jump.hpp"
#include "korteweg/balance.hpp"
#include "numerics/numerics.hpp"
#include "phasecheck/reference/errors.hpp"

#include <cmath>

namespace phasecheck {
namespace {

Jump evaporating_jump(const Fluid& fluid, double pressure_fraction) {
    const Jump jump(fluid.eos(), fluid.saturation(), pressure_fraction);
    if (pressure_fraction > 1) {
        jump.no_front("only the exact viscous solution describes condensation");
    }
    return jump;
}

/// The front whose flux makes `balance(ρ_l, m)` vanish. The balance falls as m grows.
Front balanced_front(const Jump& jump, const std::function<double(double, double)>& balance) {
    const auto liquid_density = [&](double flux) {
        const std::optional<double> density = jump.liquid_density(flux);
        if (!density) {
            jump.no_front(Jump::past_spinodal);
        }
        return *density;
    };
    const auto residual = [&](double flux) { return balance(liquid_density(flux), flux); };
    const double least = jump.least_flux();
    const double most = jump.sonic_flux();
    if (least < most && residual(most) >= 0) {
        jump.no_front(Jump::supersonic);
    }
    if (least >= most || (least > 0 && residual(least) <= 0)) {
        jump.no_front(Jump::past_spinodal);
    }
    const bool at_rest = jump.pressure_fraction() == 1 || residual(least) <= 0;
    const double flux = at_rest ? 0 : find_root(residual, least, most, "the mass flux");
    return jump.front(liquid_density(flux), flux);
}

Profile inviscid_profile(const Fluid& fluid, const Jump& jump, const Front& front) {
    return {front.vapour_density, front.liquid_density, [&](double s) {
                return inviscid_steepness(fluid, jump, s, front.liquid_density, front.mass_flux);
            }};
}

Front inviscid_bulk(const Fluid& fluid, const Jump& jump) {
    return balanced_front(
        jump, [&](double liquid, double flux) { return driving_force(fluid, jump, liquid, flux); });
}

} // namespace

Front inviscid_front(const Fluid& fluid, double pressure_fraction) {
    const Jump jump = evaporating_jump(fluid, pressure_fraction);
    Front front = inviscid_bulk(fluid, jump);
    front.profile = inviscid_profile(fluid, jump, front);
    return front;
}

Front approximate_viscous_front(const Fluid& fluid, double pressure_fraction) {
    const Jump jump = evaporating_jump(fluid, pressure_fraction);
    const Front inviscid = inviscid_bulk(fluid, jump);
    const Profile shape = inviscid_profile(fluid, jump, inviscid);
    const auto slope = [&](double density) { return shape.slope_at_density(density); };
    Front front = balanced_front(jump, [&](double liquid, double flux) {
        return driving_force(fluid, jump, liquid, flux) -
               flux * friction_integral(fluid.viscosity(), slope, jump.vapour_density(), liquid);
    });
    // The approximation keeps the inviscid shape; it is stretched to end at this liquid density.
    const double span = std::log(inviscid.liquid_density / inviscid.vapour_density);
    front.profile = Profile(front.vapour_density, front.liquid_density, [&](double s) {
        const double density = inviscid.vapour_density * std::exp(s * span);
        return slope(density) / (density * span * s * (1 - s));
    });
    return front;
}

Front jamet_front(const Fluid& fluid, double pressure_fraction) {
    const Jump jump = evaporating_jump(fluid, pressure_fraction);
    const double undersaturation = (1 - pressure_fraction) * fluid.saturation().pressure;
    const double liquid = liquid_density_at(fluid.eos(), fluid.saturation(),
                                            fluid.saturation().pressure + undersaturation);
    const double flux = std::sqrt(2 * undersaturation / (1 / jump.vapour_density() - 1 / liquid));
    if (flux >= jump.sonic_flux()) {
        jump.no_front(Jump::supersonic);
    }
    return jump.front(liquid, flux);
}

Profile flat_profile(const Fluid& fluid) {
    const Jump jump(fluid.eos(), fluid.saturation(), 1);
    return inviscid_profile(fluid, jump, jump.front(fluid.saturation().liquid_density, 0));
}

FrontSolutions all_fronts(const Fluid& fluid, double pressure_fraction) {
    const auto attempt = [&](const auto& solution) -> MaybeFront {
        try {
            return {solution(fluid, pressure_fraction), ""};
        } catch (const NoSolution& error) {
            return {std::nullopt, error.what()};
        } catch (const NumericalError& error) {
            return {std::nullopt, error.what()};
        }
    };
    FrontSolutions all = {
        attempt(inviscid_front), attempt(approximate_viscous_front),
        attempt([](const Fluid& f, double fraction) { return exact_viscous_front(f, fraction); }),
        attempt(jamet_front)};
    if (!all.inviscid.front && !all.viscous_approx.front && !all.viscous_exact.front &&
        !all.jamet.front) {
        throw NoSolution(all.viscous_exact.reason);
    }
    return all;
}

} // namespace phasecheck
