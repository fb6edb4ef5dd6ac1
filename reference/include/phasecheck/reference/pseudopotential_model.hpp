#pragma once

#include "phasecheck/reference/one_component.hpp"
#include "phasecheck/reference/pseudopotential.hpp"

namespace phasecheck {

/// The pseudopotential model in lattice units, as a user declares it. Its `fluid()` has the
/// lattice's own coexistence and surface tension, and the continuum's width.
class PseudopotentialModel final : public OneComponentModel {
public:
    /// `parameters` are checked keys of `declared()`, with `tau` among them. Throws an InputError
    /// if they contradict each other, or the fluid has no two phases on the lattice.
    PseudopotentialModel(const EquationOfStatePtr& eos, const ModelParameters& parameters);

    static const ModelKind& declared();

    /// The scheme that these parameters describe. Throws an InputError.
    static ForcingScheme scheme_of(const ModelParameters& parameters);

    const PseudopotentialFluid& lattice() const { return lattice_; }

    /// The c in the written velocity (j + cF)/ρ, less the ½ of the physical one.
    double written_force_share() const;

    const ModelKind& kind() const override { return declared(); }
    ModelParameters parameters() const override;
    const Fluid& fluid() const override { return fluid_; }
    Profile flat_profile() const override;

    /// The continuum's front at this fraction of its own saturation pressure. Its vapour is the
    /// lattice's at the same fraction of the lattice's, which is what a run must impose.
    Front front(double pressure_fraction) const override;

    LinearWave wave(double density, double wavenumber) const override;
    std::unique_ptr<OneComponentModel> more_viscous(double factor) const override;

private:
    PseudopotentialFluid lattice_;
    std::string velocity_;
    Fluid fluid_;
};

} // namespace phasecheck
