#include "phasecheck/reference/one_component.hpp"

namespace phasecheck {

const ModelKind& KortewegModel::declared() {
    // Its constants are those of [fluid], so it has no parameters of its own.
    static const ModelKind kind = {
        "korteweg",
        "One substance with a square-gradient free energy (the default).",
        {{"density", true}}};
    return kind;
}

Profile KortewegModel::flat_profile() const {
    return phasecheck::flat_profile(fluid_);
}

Front KortewegModel::front(double pressure_fraction) const {
    return exact_viscous_front(fluid_, pressure_fraction);
}

LinearWave KortewegModel::wave(double density, double wavenumber) const {
    return linear_wave(fluid_, density, wavenumber);
}

std::unique_ptr<OneComponentModel> KortewegModel::more_viscous(double factor) const {
    Viscosity viscosity = fluid_.viscosity();
    viscosity.vapour *= factor;
    return std::make_unique<KortewegModel>(fluid_.with_viscosity(viscosity));
}

} // namespace phasecheck
