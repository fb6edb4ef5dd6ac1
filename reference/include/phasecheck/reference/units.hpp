#pragma once

#include "phasecheck/reference/fluid.hpp"

#include <cmath>

namespace phasecheck::units {

/// Systems of units. A quantity in one does not convert to another without a `Conversion`.
struct User;    ///< whatever consistent units a fluid or a problem was given in
struct Starred; ///< the paper's: ρ_v = p_v = κ = 1
struct Lattice; ///< Δx = Δt = 1

/// A value with the dimension density^D length^L time^T.
template <class System, int D, int L, int T> struct Quantity { double value = 0; };

template <class System> using Density = Quantity<System, 1, 0, 0>;
template <class System> using Length = Quantity<System, 0, 1, 0>;
template <class System> using Time = Quantity<System, 0, 0, 1>;
template <class System> using Speed = Quantity<System, 0, 1, -1>;
template <class System> using MassFlux = Quantity<System, 1, 1, -1>;
template <class System> using Pressure = Quantity<System, 1, 2, -2>;
template <class System> using KinematicViscosity = Quantity<System, 0, 2, -1>;

template <class From, class To> class Conversion {
public:
    /// The arguments are the units of `To`, measured in `From`.
    Conversion(Density<From> density, Length<From> length, Time<From> time)
        : density_(1 / density.value), length_(1 / length.value), time_(1 / time.value) {}

    template <int D, int L, int T>
    Quantity<To, D, L, T> operator()(Quantity<From, D, L, T> quantity) const {
        return {quantity.value * std::pow(density_, D) * std::pow(length_, L) * std::pow(time_, T)};
    }

    Fluid operator()(const Fluid& fluid) const { return fluid.rescaled(density_, length_, time_); }

    Conversion<To, From> inverse() const { return {{density_}, {length_}, {time_}}; }

private:
    double density_;
    double length_;
    double time_;
};

/// To the paper's units, for vapour held at this fraction of the saturation pressure.
Conversion<User, Starred> to_starred(const Fluid& fluid, double pressure_fraction);

} // namespace phasecheck::units
