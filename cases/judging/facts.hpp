#pragma once

// What judges tell studies and the diagnosis. A result must survive as JSON, for --resume and for
// shards, so each fact is stored under a name. Code uses the objects here and never the names: a
// fact that is misspelt, or read as the wrong type or from the wrong list, does not compile.

#include "phasecheck/cases/result.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// A value of type T, in one of the lists of a result.
template <class T, NamedValues CaseResult::*List> struct Fact {
    const char* name;

    std::optional<T> find(const NamedValues& values) const {
        const auto found = values.find(name);
        const T* held = found == values.end() ? nullptr : std::get_if<T>(&found->second);
        return held == nullptr ? std::nullopt : std::optional(*held);
    }
    std::optional<T> find(const CaseResult& result) const { return find(result.*List); }

    /// A number that is absent is not a number, so that no comparison with it holds.
    double of(const auto& source) const { return find(source).value_or(not_measured); }

    void set(NamedValues& values, T value) const { values[name] = std::move(value); }
    void set(CaseResult& result, T value) const { set(result.*List, std::move(value)); }
};

template <class T = double> using Figure = Fact<T, &CaseResult::values>;
template <class T = double> using Given = Fact<T, &CaseResult::parameters>;

/// What a judge measured or worked out, beside its checks.
namespace figures {
/// False if the run is not steady, too short or unfit for its case; absent otherwise.
inline constexpr Figure<bool> steady{"steady"};
inline constexpr Figure<> declared_temperature{"declared_temperature"};
inline constexpr Figure<> density_jump_ratio{"density_jump_ratio"};
inline constexpr Figure<> equivalent_temperature{"equivalent_temperature"};
inline constexpr Figure<> equivalent_viscosity_ratio{"equivalent_viscosity_ratio"};
inline constexpr Figure<> fronts{"fronts"};
inline constexpr Figure<> mean_density{"mean_density"};
inline constexpr Figure<> measured_pressure_fraction{"measured_pressure_fraction"};
inline constexpr Figure<> misfit{"misfit"};
inline constexpr Figure<> momentum_gradient_correlation{"momentum_gradient_correlation"};
inline constexpr Figure<> momentum_per_gradient{"momentum_per_gradient"};
inline constexpr Figure<> sideways_drift{"sideways_drift"};
inline constexpr Figure<> speed_inviscid{"speed_inviscid"};
inline constexpr Figure<> speed_jamet{"speed_jamet"};
inline constexpr Figure<> speed_viscous_approx{"speed_viscous_approx"};
inline constexpr Figure<> speed_viscous_exact{"speed_viscous_exact"};
inline constexpr Figure<> straightness{"straightness"};
inline constexpr Figure<> vapour_density_at_equivalent_temperature{
    "vapour_density_at_equivalent_temperature"};
inline constexpr Figure<> velocity_slip_factor{"velocity_slip_factor"};
inline constexpr Figure<> velocity_slip_unexplained{"velocity_slip_unexplained"};
inline constexpr Figure<> window_end{"window_end"};
inline constexpr Figure<std::string> velocity_slip{"velocity_slip"};
} // namespace figures

/// The condition of a run or a study.
namespace given {
/// Absent for the default model.
inline constexpr Given<std::string> model{"model"};
inline constexpr Given<std::string> stress{"stress"};
inline constexpr Given<std::string> viscosity_law{"viscosity_law"};
inline constexpr Given<bool> stored_output{"stored_output"};
inline constexpr Given<> bulk_viscosity_ratio{"bulk_viscosity_ratio"};
inline constexpr Given<> density_ratio{"density_ratio"};
inline constexpr Given<> formal_order{"formal_order"};
inline constexpr Given<> liquid_viscosity_ratio{"liquid_viscosity_ratio"};
inline constexpr Given<> pressure_fraction{"pressure_fraction"};
inline constexpr Given<> resolution{"resolution"};
inline constexpr Given<> viscosity{"viscosity"};
} // namespace given

/// The name of a check or a case that code outside its own file refers to.
template <class Kind> struct Name {
    const char* text;

    operator std::string() const { return text; }
    operator std::string_view() const { return text; }
    bool operator==(const std::string& other) const { return other == text; }
};

using CheckName = Name<Check>;
using CaseName = Name<CaseResult>;

namespace checks {
inline constexpr CheckName checkerboard{"checkerboard"};
inline constexpr CheckName density_profile{"density_profile"};
inline constexpr CheckName growth_rate{"growth_rate"};
inline constexpr CheckName interface_speed{"interface_speed"};
inline constexpr CheckName kappa{"kappa"};
inline constexpr CheckName laplace_law{"laplace_law"};
inline constexpr CheckName lattice_balance{"lattice_balance"};
inline constexpr CheckName liquid_density{"liquid_density"};
inline constexpr CheckName mass_conservation{"mass_conservation"};
inline constexpr CheckName mass_flux{"mass_flux"};
inline constexpr CheckName observed_order{"observed_order"};
inline constexpr CheckName rest_velocity{"rest_velocity"};
inline constexpr CheckName shear_viscosity{"shear_viscosity"};
inline constexpr CheckName sound_speed{"sound_speed"};
inline constexpr CheckName surface_tension{"surface_tension"};
inline constexpr CheckName vapour_density{"vapour_density"};
inline constexpr CheckName vapour_density_range{"vapour_density_range"};
inline constexpr CheckName velocity_in_front{"velocity_in_front"};
inline constexpr CheckName viscosity{"viscosity"};
} // namespace checks

namespace case_names {
inline constexpr CaseName coexistence{"coexistence"};
inline constexpr CaseName droplet{"droplet"};
inline constexpr CaseName flat_interface{"flat-interface"};
inline constexpr CaseName shear_wave{"shear-wave"};
inline constexpr CaseName sound_liquid{"sound-liquid"};
inline constexpr CaseName sound_vapour{"sound-vapour"};
inline constexpr CaseName spinodal{"spinodal"};
} // namespace case_names

inline bool is_steady(const CaseResult& result) {
    return figures::steady.find(result).value_or(true);
}

} // namespace phasecheck
