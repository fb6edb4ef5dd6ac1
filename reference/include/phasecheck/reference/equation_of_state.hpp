#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace phasecheck {

/// Named constants of an equation of state, spelt as in a `[fluid]` table.
using Constants = std::map<std::string, double>;

struct DensityRange {
    double lowest = 0;
    double highest = 0;
};

class EquationOfState;
using EquationOfStatePtr = std::shared_ptr<const EquationOfState>;

/// An isothermal pressure law p(ρ) with one van der Waals loop, in any consistent units.
///
/// A law of your own needs `name`, `pressure` and `density_range`; the rest follows numerically.
/// Objects are immutable, shared between threads, and owned by a `std::shared_ptr`.
class EquationOfState : public std::enable_shared_from_this<EquationOfState> {
public:
    virtual ~EquationOfState() = default;

    virtual std::string name() const = 0;
    virtual double pressure(double density) const = 0;

    /// A finite open interval on which the law is defined, and which holds both phases.
    virtual DensityRange density_range() const = 0;

    /// dp/dρ: negative inside the spinodal.
    virtual double sound_speed_squared(double density) const;

    /// Bulk chemical potential per unit mass, dμ = dp/ρ. Its zero is arbitrary.
    virtual double chemical_potential(double density) const;

    /// Coefficients of μ in rising powers of ρ if μ is a polynomial; otherwise empty.
    virtual std::vector<double> chemical_potential_polynomial() const { return {}; }

    /// The constants that define this law, in its present units.
    virtual Constants constants() const { return {}; }

    /// The same law in units where densities and pressures are these factors larger.
    virtual EquationOfStatePtr rescaled(double density_factor, double pressure_factor) const;
};

/// Helmholtz free energy per unit volume, ρμ − p.
inline double free_energy_density(const EquationOfState& eos, double density) {
    return density * eos.chemical_potential(density) - eos.pressure(density);
}

} // namespace phasecheck
