// What the judges of two fluids tell their study and their diagnosis.

#pragma once

#include "judging/facts.hpp"

namespace phasecheck::two_fluids {

inline constexpr CheckName thickness_check{"thickness"};
inline constexpr CheckName profile_check{"phase_profile"};
inline constexpr CheckName conservation_check{"fluid_conservation"};
inline constexpr CheckName mobility_check{"mobility"};
inline constexpr CheckName velocity_profile_check{"velocity_profile"};
inline constexpr CheckName angle_check{"contact_angle"};
inline constexpr CheckName capillary_pressure_check{"capillary_pressure"};

/// The largest gap between the profile and the tanh that fits it best, over the jump.
inline constexpr Figure<> tanh_misfit{"tanh_misfit"};
inline constexpr Figure<> radius_figure{"radius"};
/// The exact pressure jump over γ.
inline constexpr Figure<> diffuse_curvature{"diffuse_curvature"};
/// `laplace_law`, had the other form of the force or of the pressure been declared.
inline constexpr Figure<> with_other_force{"laplace_law_with_other_force"};
inline constexpr Figure<> with_other_pressure{"laplace_law_with_other_pressure"};
/// What `capillary_pressure` is under the other form of the force.
inline constexpr Figure<> balance_with_other_force{"capillary_pressure_of_other_force"};
/// The key and the wording of the one change that explains a layered flow, and what it leaves.
inline constexpr Figure<std::string> layers_cause{"explained_by"};
inline constexpr Figure<std::string> layers_wording{"explanation"};
inline constexpr Figure<> layers_remainder{"error_once_explained"};

inline constexpr Given<std::string> declared_force{"capillary_force"};
inline constexpr Given<std::string> declared_pressure{"pressure"};
inline constexpr Given<> declared_phase_jump{"phase_jump"};

} // namespace phasecheck::two_fluids
