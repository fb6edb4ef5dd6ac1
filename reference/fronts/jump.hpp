#pragma once

#include "phasecheck/reference/front.hpp"

#include <optional>
#include <string>

namespace phasecheck {

/// The bulk states that the balances of mass and momentum allow across a flat front, as functions
/// of the mass flux m. It refers to `eos`, which must outlive it.
class Jump {
public:
    /// Throws NoSolution if there is no vapour at this fraction of the saturation pressure.
    Jump(const EquationOfState& eos, const Saturation& saturation, double pressure_fraction);

    double pressure_fraction() const { return fraction_; }
    double vapour_density() const { return vapour_density_; }
    double vapour_pressure() const { return vapour_pressure_; }

    /// The paper's f(ρ) = p(ρ) − p_v − m²(1/ρ_v − 1/ρ).
    double excess_pressure(double density, double flux) const {
        return eos_->pressure(density) - vapour_pressure_ -
               flux * flux * (1 / vapour_density_ - 1 / density);
    }

    /// The root of f on the liquid branch; none if the liquid would be past its spinodal.
    std::optional<double> liquid_density(double flux) const;

    /// The flux at which the vapour moves away from the front at its speed of sound.
    double sonic_flux() const;

    /// The least |m| that keeps the liquid on its branch; zero unless p_v is below its spinodal.
    double least_flux() const;

    Front front(double liquid_density, double flux) const;

    [[noreturn]] void no_front(const std::string& reason) const;

    static constexpr const char* supersonic = "the vapour would leave faster than sound";
    static constexpr const char* past_spinodal = "the liquid would pass its spinodal";

private:
    const EquationOfState* eos_;
    Saturation saturation_;
    double fraction_;
    double vapour_pressure_;
    double vapour_density_ = 0;
};

} // namespace phasecheck
