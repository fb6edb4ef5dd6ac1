#include "phasecheck/reference/units.hpp"

#include "fronts/jump.hpp"
#include "phasecheck/base/bounds.hpp"

namespace phasecheck::units {

Conversion<User, Starred> to_starred(const Fluid& fluid, double pressure_fraction) {
    const double pressure = pressure_fraction * require_above("the saturation pressure",
                                                              fluid.saturation().pressure, 0);
    const double density =
        Jump(fluid.eos(), fluid.saturation(), pressure_fraction).vapour_density();
    const double length = density * std::sqrt(fluid.kappa() / pressure);
    return {{density}, {length}, {length * std::sqrt(density / pressure)}};
}

} // namespace phasecheck::units
