#include "phasecheck/reference/droplet.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"
#include "phasecheck/reference/lagrange.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// Second-order differences on nodes r = i·h. The node at the droplet's radius is held at the mid
/// density, and its equation fixes μ₀; each side is then a well-conditioned tridiagonal problem.
class RadialProblem {
public:
    RadialProblem(const Fluid& fluid, int dimensions, double spacing, std::size_t pinned,
                  std::size_t nodes)
        : fluid_(fluid), pinned_(pinned), below_(nodes), above_(nodes) {
        const double weight = fluid.kappa() / (spacing * spacing);
        for (std::size_t i = 1; i < nodes; ++i) {
            const double curvature = 0.5 * (dimensions - 1) / static_cast<double>(i);
            below_[i] = weight * (1 - curvature);
            above_[i] = weight * (1 + curvature);
        }
        above_.front() = 2 * dimensions * weight;
        above_.back() = 0;
    }

    /// Newton's method, in place. False if it does not converge.
    bool solve(std::vector<double>& density) const {
        double potential = fluid_.saturation().chemical_potential;
        for (int iteration = 0; iteration < 60; ++iteration) {
            std::vector<double> step(density.size());
            for (std::size_t i = 0; i < density.size(); ++i) {
                step[i] = potential - total_potential(density, i);
            }
            const double pinned_residual = step[pinned_];
            std::vector<double> response(density.size(), 1.0);
            solve_linearised(density, step);
            solve_linearised(density, response);
            const auto pull = [&](const std::vector<double>& change) {
                return below_[pinned_] * change[pinned_ - 1] +
                       above_[pinned_] * change[pinned_ + 1];
            };
            const double potential_step = -(pinned_residual + pull(step)) / (1 + pull(response));
            double largest = 0;
            for (std::size_t i = 0; i < density.size(); ++i) {
                step[i] += potential_step * response[i];
                largest = std::max(largest, std::abs(step[i] / density[i]));
            }
            const double damping = std::min(1.0, 0.1 / largest);
            for (std::size_t i = 0; i < density.size(); ++i) {
                density[i] += damping * step[i];
            }
            potential += damping * potential_step;
            if (largest < 1e-9) {
                return fluid_.eos().sound_speed_squared(density.back()) > 0;
            }
        }
        return false;
    }

private:
    double total_potential(const std::vector<double>& density, std::size_t i) const {
        const double inner = density[i == 0 ? 0 : i - 1];
        const double outer = density[std::min(i + 1, density.size() - 1)];
        return fluid_.eos().chemical_potential(density[i]) - below_[i] * (inner - density[i]) -
               above_[i] * (outer - density[i]);
    }

    /// The Thomas algorithm, with the pinned node left at zero.
    void solve_linearised(const std::vector<double>& density, std::vector<double>& values) const {
        std::vector<double> factor(values.size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::size_t inner = i == 0 ? 0 : i - 1;
            const double pivot = fluid_.eos().sound_speed_squared(density[i]) / density[i] +
                                 above_[i] + below_[i] * (1 - factor[inner]);
            factor[i] = i == pinned_ ? 0 : above_[i] / pivot;
            values[i] = i == pinned_ ? 0 : (values[i] + below_[i] * values[inner]) / pivot;
        }
        for (std::size_t i = values.size() - 1; i-- > 0;) {
            values[i] += factor[i] * values[i + 1];
        }
    }

    const Fluid& fluid_;
    std::size_t pinned_;
    std::vector<double> below_;
    std::vector<double> above_;
};

} // namespace

double Droplet::density(double radius) const {
    return radius >= radii.back() ? vapour_density
                                  : interpolate_locally(radii, densities, radius, 4).value;
}

Droplet exact_droplet(const Fluid& fluid, double radius) {
    return exact_droplet(fluid, radius, {});
}

Droplet exact_droplet(const Fluid& fluid, double radius, const DropletShape& shape) {
    require_between("the dimensions of a droplet", shape.dimensions, 2, 3);
    const double width = fluid.interface_width();
    if (!(radius >= 2 * width && radius <= 2000 * width)) {
        throw NoSolution(fmt::format("a droplet's radius must be 2 to 2000 interface widths, not "
                                     "{:.4g}",
                                     radius / width));
    }
    const Profile flat = flat_profile(fluid);
    const auto inside = static_cast<std::size_t>(std::ceil(40 * radius / width));
    const double spacing = radius / static_cast<double>(inside);
    const double tail = shape.bubble ? flat.liquid_tail(1e-9) : flat.vapour_tail(1e-9);
    const auto intervals = inside + static_cast<std::size_t>(std::ceil(2 * tail / spacing));
    const auto solve = [&](std::size_t refinement) {
        const double step = spacing / static_cast<double>(refinement);
        std::vector<double> density(intervals * refinement + 1);
        for (std::size_t i = 0; i < density.size(); ++i) {
            density[i] =
                flat.density((shape.bubble ? -1 : 1) * (radius - static_cast<double>(i) * step));
        }
        if (!RadialProblem(fluid, shape.dimensions, step, inside * refinement, density.size())
                 .solve(density)) {
            throw NoSolution(fmt::format("no {} of {:.4g} interface widths exists in this "
                                         "fluid: its {} would pass the spinodal",
                                         shape.bubble ? "bubble" : "droplet", radius / width,
                                         shape.bubble ? "liquid" : "vapour"));
        }
        return density;
    };
    const std::vector<double> coarse = solve(1);
    const std::vector<double> fine = solve(2);
    Droplet droplet;
    for (std::size_t i = 0; i < coarse.size(); ++i) {
        droplet.radii.push_back(static_cast<double>(i) * spacing);
        droplet.densities.push_back((4 * fine[2 * i] - coarse[i]) / 3); // Richardson
    }
    droplet.centre_density = droplet.densities.front();
    droplet.vapour_density = droplet.densities.back();
    droplet.pressure_jump =
        fluid.eos().pressure(droplet.centre_density) - fluid.eos().pressure(droplet.vapour_density);
    return droplet;
}

} // namespace phasecheck
