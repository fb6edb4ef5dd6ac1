#pragma once

#include "phasecheck/solvers/problem.hpp"
#include "wagner/chemical_potential.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

// What the driver and the kernels share. Everything here is in lattice units, Δx = Δt = 1.
namespace phasecheck::wagner {

/// One value for each site, with x fastest.
using Plane = std::vector<double>;

/// At low and high x. An open end keeps the density that it has.
using Ends = std::array<BoundaryKind, 2>;

/// τ(ρ) = ½ + 3ν(ρ). Every viscosity law has this form.
struct RelaxationTime {
    double constant = 1;
    double linear = 0;
    double inverse = 0;

    bool is_uniform() const { return linear == 0 && inverse == 0; }
    double operator()(double density) const {
        return constant + linear * density + inverse / density;
    }
    /// The smaller of the two phases' values.
    double least(const Saturation& phases) const {
        return std::min((*this)(phases.vapour_density), (*this)(phases.liquid_density));
    }
};

/// What stays fixed during a run.
struct Model {
    std::ptrdiff_t nx = 0;
    std::ptrdiff_t ny = 1;
    Ends ends = {};
    double kappa = 0;
    ChemicalPotential potential;
    RelaxationTime tau = {};
};

/// Devices against ringing, with one value for each column of sites.
struct Damping {
    std::vector<double> least_tau; ///< τ is raised to this
    std::vector<double> drag;      ///< the share of the momentum that one step removes

    static Damping none(std::size_t nx) {
        return {std::vector<double>(nx, 0.5), std::vector<double>(nx, 0.0)};
    }
};

struct Fields {
    Plane density;
    std::array<Plane, 2> velocity; ///< along x and y; D1Q3 has only the first
};

/// The largest value of any component, whatever its sign.
template <std::size_t N> double largest_magnitude(const std::array<Plane, N>& components) {
    double largest = 0;
    for (const Plane& component : components) {
        for (const double value : component) {
            largest = std::max(largest, std::abs(value));
        }
    }
    return largest;
}

/// All that a kernel knows, before collision. What each plane means is the kernel's business.
using State = std::vector<Plane>;

class Kernel {
public:
    virtual ~Kernel() = default;

    /// The instruction set, or "plain".
    virtual std::string target() const = 0;

    /// Takes the state whose `fields()` are these, with the viscous stress that goes with them.
    virtual void start(const Fields& fields) = 0;
    virtual Fields fields() const = 0;
    /// The density alone, which is much cheaper.
    virtual Plane density() const = 0;

    virtual State state() const = 0;
    virtual void set_state(const State& state) = 0;
    virtual void set_damping(const Damping& damping) = 0;

    virtual void advance(int steps) = 0;

    /// Adds strength · δ⁶/64 to the whole state, which takes that share off a checkerboard.
    virtual void filter(double strength) = 0;
};

using KernelFactory = std::function<std::unique_ptr<Kernel>(const Model&)>;

} // namespace phasecheck::wagner
