#pragma once

#include <string>
#include <vector>

namespace phasecheck {

/// A part of a solver, besides the terms of its equations, that a case can give evidence for.
enum class Feature {
    periodic_x,
    periodic_y,
    periodic_z,
    wall_holds_mass,
    wall_position,
    open_end,
    flow_along_boundary,
    moving_front,
    flat_interface,
    carried_interface,
    sound_in_vapour,
    sound_in_liquid,
    spinodal_growth,
    shear_in_vapour,
    shear_in_liquid,
    shear_across_interface,
    drop,
    sphere,
    bubble,
    moving_drop,
    // Of two fluids.
    interface_thickness,
    mobility,
    capillary_force,
    first_viscosity,
    second_viscosity,
    momentum_advection,
    body_force,
    normal_stress,
    no_slip_wall,
    wetting_wall,
    layered_flow,
    deforming_interface,
};

struct FeatureTopic {
    std::string name;
    std::vector<Feature> features;
};

/// As it stands in a report. Stored reports are read by these names, so they never change.
std::string name_of(Feature feature);

} // namespace phasecheck
