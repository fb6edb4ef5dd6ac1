#include "numerics/numerics.hpp"
#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/lagrange.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace phasecheck {
namespace {

/// Piecewise quintic interpolation of p(ρ). μ integrates the same pieces, so the two agree.
class Tabulated final : public EquationOfState {
public:
    Tabulated(std::vector<double> density, std::vector<double> pressure)
        : density_(std::move(density)), pressure_(std::move(pressure)), integral_(density_.size()) {
        // The first row may be ρ = 0, where the integral diverges, so it starts at the second.
        for (std::size_t i = 2; i < density_.size(); ++i) {
            integral_[i] = integral_[i - 1] + integrate(density_[i - 1], density_[i]);
        }
    }

    std::string name() const override { return "table"; }
    DensityRange density_range() const override { return {density_.front(), density_.back()}; }
    double pressure(double density) const override { return at(density).value; }
    double sound_speed_squared(double density) const override { return at(density).slope; }

    double chemical_potential(double density) const override {
        const auto row = std::lower_bound(density_.begin() + 1, density_.end() - 1, density);
        return pressure(density) / density + integral_[row - density_.begin()] +
               integrate(*row, density);
    }

private:
    ValueAndSlope at(double density) const {
        return interpolate_locally(density_, pressure_, density, 6);
    }

    double integrate(double from, double to) const {
        return integrate_over_density([this](double rho) { return pressure(rho) / (rho * rho); },
                                      from, to, 1e-6);
    }

    std::vector<double> density_;
    std::vector<double> pressure_;
    std::vector<double> integral_; ///< of p/ρ², up to each row
};

} // namespace

EquationOfStatePtr make_tabulated(std::vector<double> density, std::vector<double> pressure) {
    constexpr std::size_t fewest_rows = 12;
    if (density.size() != pressure.size() || density.size() < fewest_rows) {
        throw InputError(fmt::format("a pressure law needs at least {} rows of density and "
                                     "pressure, not {} densities and {} pressures",
                                     fewest_rows, density.size(), pressure.size()));
    }
    if (density.front() > density.back()) {
        std::ranges::reverse(density);
        std::ranges::reverse(pressure);
    }
    for (std::size_t i = 0; i < density.size(); ++i) {
        require_at_least("a density of the pressure law", density[i], 0);
        if (!std::isfinite(pressure[i])) {
            throw InputError(fmt::format("the pressure at density {} is not finite", density[i]));
        }
        if (i > 0 && density[i] <= density[i - 1]) {
            throw InputError(fmt::format("the densities of a pressure law must be in order and "
                                         "distinct, but {} stands next to {}",
                                         density[i], density[i - 1]));
        }
    }
    return std::make_shared<Tabulated>(std::move(density), std::move(pressure));
}

} // namespace phasecheck
