#pragma once

#include "phasecheck/reference/coexistence.hpp"
#include "phasecheck/reference/equation_of_state.hpp"
#include "phasecheck/reference/front.hpp"
#include "phasecheck/reference/linear_wave.hpp"
#include "phasecheck/reference/profile.hpp"

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

class ShanChenLaw;

/// How the force F enters the collision. Each adds its own KF² to the momentum flux.
enum class Forcing {
    guo,   ///< Guo, Zheng and Shi: K = 0
    shift, ///< Shan and Chen's shift of the equilibrium velocity: K = (τ − ½)²/ρ
    edm,   ///< Kupershtokh's exact difference method: K = 1/4ρ
    sigma, ///< Li, Luo and Li: K = 2σ/ψ²
};

std::string to_string(Forcing forcing);
Forcing parse_forcing(std::string_view text);

struct ForcingScheme {
    Forcing forcing = Forcing::guo;
    double tau = 1;   ///< the relaxation time of the stress
    double sigma = 0; ///< zero unless the forcing is `sigma`
    double beta = 1;  ///< the share of ψ∇ψ in the force, beside ∇ψ²/2; it is 1 − 2A

    /// ν = (τ − ½)/3.
    double viscosity() const { return (tau - 0.5) / 3; }
};

/// A single-component pseudopotential (Shan–Chen) fluid with nearest neighbours, in lattice units.
/// Its ψ(ρ) follows from the pressure law, and across a flat interface its force is
///
///     p = ρ/3 + Gψ²/6,     F = −(G/6)[βψ(ψ₊ − ψ₋) + ½(1 − β)(ψ₊² − ψ₋²)],
///
/// with ψ± at the two neighbours. "The continuum" is its limit for a wide interface, as derived in
/// docs/physics.md. Cheap to copy.
class PseudopotentialFluid {
public:
    /// Throws an InputError for a bad value, or a ψ that is not real between the two phases.
    PseudopotentialFluid(EquationOfStatePtr eos, ForcingScheme scheme);

    const EquationOfState& eos() const { return *eos_; }
    const EquationOfStatePtr& shared_eos() const { return eos_; }
    const ForcingScheme& scheme() const { return scheme_; }

    /// The law's own for `shan-chen` and `shan-chen-94`, and −3 for any other.
    double G() const { return coupling_; }

    /// Whether ψ is real and positive. Where it is not, the next three throw NoSolution.
    bool has_psi(double density) const;
    double psi(double density) const;
    double psi_slope(double density) const; ///< dψ/dρ
    double K(double density) const;

    /// Maxwell's construction, which this model does not obey.
    const Saturation& maxwell() const { return maxwell_; }

    /// False if the fluid is so cold that this forcing leaves the continuum no vapour. The next
    /// three then throw NoSolution. A lattice may still hold a slab.
    bool has_coexistence() const;

    /// The continuum's phases, by the condition of mechanical stability. Their chemical potentials
    /// differ; the one given is the vapour's.
    const Saturation& coexistence() const;

    /// γ of the continuum's flat interface.
    double surface_tension() const;

    /// ξ = Δρ/(2√2 max ρ′) of the continuum, as for `Fluid`.
    double interface_width() const;

    /// Whether the continuum has a profile, and so fronts. It has none if dp/dρ exceeds 1/3 in a
    /// phase, for ψ then falls as ρ rises; γ and ξ are then those of the part where ψ rises.
    bool has_profile() const;

private:
    struct Continuum;

    double psi_squared(double density) const;
    const Continuum& continuum() const;

    EquationOfStatePtr eos_;
    const ShanChenLaw* own_psi_ = nullptr; ///< `eos_`, if it is defined by its ψ
    ForcingScheme scheme_;
    double coupling_ = -3;
    Saturation maxwell_;
    std::shared_ptr<const Continuum> continuum_;
};

/// The continuum's flat interface at rest. Throws NoSolution unless the fluid `has_profile`.
Profile flat_profile(const PseudopotentialFluid& fluid);

/// The continuum's steady front, evaporating or condensing, at a fraction of the continuum's
/// saturation pressure. Throws NoSolution, with the reason, where there is none.
Front exact_viscous_front(const PseudopotentialFluid& fluid, double pressure_fraction,
                          const Accuracy& accuracy = {});

/// Γ = νk² and S = k²(c² + (1/3 − c²)k²/4), for a wave that is many cells long. The lattice changes
/// both by a fraction of order k².
LinearWave linear_wave(const PseudopotentialFluid& fluid, double density, double wavenumber);

// The rest is on a line of nodes. If it is not `periodic`, a mirror stands half a cell beyond each
// end node. Each throws NoSolution for a density at which ψ is not real.

/// F at each node.
std::vector<double> lattice_force(const PseudopotentialFluid& fluid,
                                  std::span<const double> density, bool periodic);

/// P = ρ/3 + KF² + (G/12)[βψ(ψ₊ + ψ₋) + ½(1 − β)(ψ₊² + 2ψ² + ψ₋²)] at each node. At rest it is
/// the same on all of them.
std::vector<double> lattice_pressure(const PseudopotentialFluid& fluid,
                                     std::span<const double> density, bool periodic);

/// Flat layers of liquid and vapour at rest on the lattice.
struct LatticeSlab {
    std::vector<double> density;
    double pressure = 0;
    double vapour_density = 0;  ///< of the bulk at this pressure, which a thin layer may not reach
    double liquid_density = 0;  ///< likewise
    double surface_tension = 0; ///< of one interface
};

/// The state of rest that is nearest to `start` and has its mass, to rounding. Throws NoSolution.
///
/// The lattice pins a slab with two interfaces to certain places, but only weakly if they are wide:
/// a slab between such places is then at rest but for a tiny imbalance of P. It is left where
/// `start` has it if that imbalance is within rounding, or within the pressure `imbalance`.
LatticeSlab lattice_slab(const PseudopotentialFluid& fluid, std::span<const double> start,
                         bool periodic, double imbalance = 0);

/// One interface between mirrors, with a wide vapour before it and a wide liquid behind. The
/// pressure varies a little with its place between two nodes; this one has the mean pressure.
LatticeSlab lattice_slab(const PseudopotentialFluid& fluid);

} // namespace phasecheck
