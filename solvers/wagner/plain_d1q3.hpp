#pragma once

#include "wagner/kernel.hpp"
#include "wagner/padded.hpp"

#include <algorithm>
#include <utility>

namespace phasecheck::wagner {

/// A quantity at a site and on either side of it.
struct Neighbours {
    double left = 0;
    double centre = 0;
    double right = 0;

    double gradient() const { return (right - left) / 2; }
    double laplacian() const { return (left + right) - 2 * centre; }
};

/// One site before collision.
struct Site {
    Neighbours density;
    double momentum = 0; ///< j = Σfc
    double flux = 0;     ///< P = Σfc²
    double force = 0;
    double tau = 1;
};

/// Wagner's scheme at one site (Phys. Rev. E 74, 056703), in the moments of D1Q3.
struct D1Q3Physics {
    /// −ρ∇μ, plus c_s²∇ρ to cancel the ideal pressure that the lattice carries.
    static double force(const Neighbours& density, const Neighbours& potential) {
        return density.gradient() / 3 - density.centre * potential.gradient();
    }

    /// P after collision. The momentum simply gains the force.
    static double collide(const Site& site) {
        const double rho = site.density.centre;
        const double j = site.momentum;
        const double force = site.force;
        const double omega = 1 / site.tau;
        const double psi =
            (1 - omega / 4) * force * force / rho + omega * site.density.laplacian() / 12;
        return site.flux + omega * (rho / 3 + j * j / rho - site.flux) + 2 * force * j / rho + psi;
    }

    static double velocity(const Site& site) {
        return (site.momentum + site.force / 2) / site.density.centre;
    }
};

/// The readable D1Q3 kernel, against which the fast one is tested. Its state is ρ, j and P.
template <class Physics = D1Q3Physics> class PlainD1Q3 : public Kernel {
public:
    explicit PlainD1Q3(Model model, Physics physics = {})
        : model_(std::move(model)), physics_(std::move(physics)), count_(model_.nx),
          damping_(Damping::none(model_.nx)) {}

    std::string target() const override { return "plain"; }
    Plane density() const override { return density_; }
    State state() const override { return {density_, momentum_, flux_}; }
    void set_damping(const Damping& damping) override { damping_ = damping; }

    void set_state(const State& state) override {
        density_ = state.at(0);
        momentum_ = state.at(1);
        flux_ = state.at(2);
    }

    void start(const Fields& fields) override {
        density_ = fields.density;
        momentum_ = flux_ = Plane(count_);
        const Padded density(density_, model_);
        const Padded velocity(fields.velocity[0], model_, Parity::odd);
        const Plane forces = thermodynamic_force(density);
        for (std::ptrdiff_t x = 0; x < count_; ++x) {
            const double rho = density[x];
            const double u = velocity[x];
            const double drag = damping_.drag[x];
            const double force = forces[x] - rho * u * drag / (1 - drag / 2);
            // The first-order term of the Chapman–Enskog expansion.
            const double stress = 2 * tau(x) * rho * around(velocity, x).gradient() / 3;
            momentum_[x] = rho * u - force / 2;
            flux_[x] =
                rho / 3 + around(density, x).laplacian() / 12 + u * (rho * u - force) - stress;
        }
    }

    Fields fields() const override {
        const Padded density(density_, model_);
        Plane velocity = thermodynamic_force(density);
        for (std::ptrdiff_t x = 0; x < count_; ++x) {
            velocity[x] = physics_.velocity(site(density, velocity[x], x));
        }
        return {density_, {std::move(velocity), {}}};
    }

    void advance(int steps) override {
        for (int step = 0; step < steps; ++step) {
            collide();
            stream();
        }
    }

    void filter(double strength) override {
        smooth(density_, Parity::even, strength);
        smooth(momentum_, Parity::odd, strength);
        smooth(flux_, Parity::even, strength);
    }

private:
    static Neighbours around(const Padded& line, std::ptrdiff_t x) {
        return {line[x - 1], line[x], line[x + 1]};
    }

    double tau(std::ptrdiff_t x) const {
        return std::max(model_.tau(density_[x]), damping_.least_tau[x]);
    }

    Plane thermodynamic_force(const Padded& density) const {
        const auto potential_at = [&](std::ptrdiff_t x) {
            return model_.potential(density[x]) - model_.kappa * around(density, x).laplacian();
        };
        Plane force(count_);
        Neighbours potential = {0, potential_at(-1), potential_at(0)};
        for (std::ptrdiff_t x = 0; x < count_; ++x) {
            potential = {potential.centre, potential.right, potential_at(x + 1)};
            force[x] = physics_.force(around(density, x), potential);
        }
        return force;
    }

    Site site(const Padded& density, double force, std::ptrdiff_t x) const {
        const double drag = damping_.drag[x] * (momentum_[x] + force / 2);
        return {around(density, x), momentum_[x], flux_[x], force - drag, tau(x)};
    }

    void collide() {
        const Padded density(density_, model_);
        const Plane force = thermodynamic_force(density);
        for (std::ptrdiff_t x = 0; x < count_; ++x) {
            const Site before = site(density, force[x], x);
            momentum_[x] += before.force;
            flux_[x] = physics_.collide(before);
        }
    }

    void stream() {
        const Padded momentum(momentum_, model_, Parity::odd);
        const Padded flux(flux_, model_);
        for (std::ptrdiff_t x = 0; x < count_; ++x) {
            const double resting = density_[x] - flux[x];
            double rightward = (flux[x - 1] + momentum[x - 1]) / 2;
            double leftward = (flux[x + 1] - momentum[x + 1]) / 2;
            // What enters through an open end is whatever keeps the density there.
            if (x == 0 && model_.ends[0] == BoundaryKind::open) {
                rightward = flux[x] - leftward;
            } else if (x == count_ - 1 && model_.ends[1] == BoundaryKind::open) {
                leftward = flux[x] - rightward;
            } else {
                density_[x] = resting + (rightward + leftward);
            }
            momentum_[x] = rightward - leftward;
            flux_[x] = rightward + leftward;
        }
    }

    void smooth(Plane& values, Parity parity, double strength) const {
        const Padded line(values, model_, parity);
        for (std::ptrdiff_t x = 0; x < count_; ++x) {
            values[x] += strength * sixth_difference([&](int d) { return line[x + d]; });
        }
    }

    Model model_;
    Physics physics_;
    std::ptrdiff_t count_;
    Damping damping_;
    Plane density_;
    Plane momentum_;
    Plane flux_;
};

} // namespace phasecheck::wagner
