#include "phasecheck/reference/one_component.hpp"

#include <algorithm>

namespace phasecheck {

Phases OneComponentModel::phases() const {
    const Saturation& both = fluid().saturation();
    return {{both.vapour_density, both.liquid_density},
            fluid().interface_width(),
            {both.vapour_spinodal, both.liquid_spinodal},
            std::max(fluid().sound_speed(both.vapour_density),
                     fluid().sound_speed(both.liquid_density))};
}

FieldRange OneComponentModel::plausible(FieldRange start) const {
    const Saturation& both = fluid().saturation();
    return {std::min(start.lowest, both.vapour_density) / 10,
            1.5 * std::max(start.highest, both.liquid_density)};
}

} // namespace phasecheck
