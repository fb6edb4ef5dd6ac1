#pragma once

#include "phasecheck/reference/fluid.hpp"
#include "phasecheck/reference/front.hpp"
#include "phasecheck/reference/linear_wave.hpp"
#include "phasecheck/reference/model.hpp"

#include <memory>

namespace phasecheck {

/// A model of one substance as liquid and vapour, whose field is the density. These are the exact
/// answers that all such models have.
class OneComponentModel : public Model {
public:
    /// The pressure law and the viscosity, with this model's own coexistence, tension and width.
    virtual const Fluid& fluid() const = 0;

    virtual Profile flat_profile() const = 0;

    /// The steady front under vapour at this fraction of the saturation pressure. Throws
    /// NoSolution.
    virtual Front front(double pressure_fraction) const = 0;

    virtual LinearWave wave(double density, double wavenumber) const = 0;

    /// The same model with this many times the viscosity.
    virtual std::unique_ptr<OneComponentModel> more_viscous(double factor) const = 0;

    Phases phases() const override;

    /// Wide enough for the sound that a collapsing slab or a sharp start sends out.
    FieldRange plausible(FieldRange start) const override;
};

/// The isothermal Navier–Stokes–Korteweg equations of `Fluid`.
class KortewegModel final : public OneComponentModel {
public:
    explicit KortewegModel(Fluid fluid) : fluid_(std::move(fluid)) {}

    static const ModelKind& declared();

    const ModelKind& kind() const override { return declared(); }
    const Fluid& fluid() const override { return fluid_; }
    Profile flat_profile() const override;
    Front front(double pressure_fraction) const override;
    LinearWave wave(double density, double wavenumber) const override;
    std::unique_ptr<OneComponentModel> more_viscous(double factor) const override;

private:
    Fluid fluid_;
};

} // namespace phasecheck
