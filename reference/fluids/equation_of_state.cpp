#include "phasecheck/reference/equation_of_state.hpp"

#include "numerics/numerics.hpp"

#include <algorithm>
#include <utility>

namespace phasecheck {
namespace {

class Rescaled final : public EquationOfState {
public:
    Rescaled(EquationOfStatePtr base, double density_factor, double pressure_factor)
        : base_(std::move(base)), density_(density_factor), pressure_(pressure_factor) {}

    std::string name() const override { return base_->name(); }

    double pressure(double density) const override {
        return pressure_ * base_->pressure(density / density_);
    }

    DensityRange density_range() const override {
        const DensityRange range = base_->density_range();
        return {range.lowest * density_, range.highest * density_};
    }

    double sound_speed_squared(double density) const override {
        return pressure_ / density_ * base_->sound_speed_squared(density / density_);
    }

    double chemical_potential(double density) const override {
        return pressure_ / density_ * base_->chemical_potential(density / density_);
    }

private:
    EquationOfStatePtr base_;
    double density_;
    double pressure_;
};

} // namespace

double EquationOfState::sound_speed_squared(double density) const {
    // Fourth-order differences, with a step that stays inside the range and clear of any pole.
    const DensityRange range = density_range();
    const double step = 1e-3 * std::min(density - range.lowest, range.highest - density);
    const auto difference = [&](double h) { return pressure(density + h) - pressure(density - h); };
    return (8 * difference(step) - difference(2 * step)) / (12 * step);
}

double EquationOfState::chemical_potential(double density) const {
    // μ = ∫ dp/ρ, by parts so that no derivative is needed.
    const DensityRange range = density_range();
    const double origin = (range.lowest + range.highest) / 2;
    const auto integrand = [this](double rho) { return pressure(rho) / (rho * rho); };
    return pressure(density) / density + integrate_over_density(integrand, origin, density);
}

EquationOfStatePtr EquationOfState::rescaled(double density_factor, double pressure_factor) const {
    return std::make_shared<Rescaled>(shared_from_this(), density_factor, pressure_factor);
}

} // namespace phasecheck
