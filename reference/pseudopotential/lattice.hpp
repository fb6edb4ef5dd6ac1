#pragma once

#include "phasecheck/reference/pseudopotential.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace phasecheck {

/// A line of nodes that is periodic, or has a mirror half a cell beyond each end.
struct NodeLine {
    std::size_t size = 0;
    bool periodic = false;

    std::size_t before(std::size_t i) const { return i > 0 ? i - 1 : periodic ? size - 1 : i; }
    std::size_t after(std::size_t i) const { return i + 1 < size ? i + 1 : periodic ? 0 : i; }
};

/// The derivatives of a node's P by its neighbours' densities and its own.
struct PressureSlopes {
    double before = 0;
    double here = 0;
    double after = 0;
};

std::vector<PressureSlopes> lattice_pressure_slopes(const PseudopotentialFluid& fluid,
                                                    std::span<const double> density, bool periodic);

/// −β(G/18) Σ(ψ₊ − ψ)² + ΣKF²: the tension of all the interfaces on the line.
double lattice_tension(const PseudopotentialFluid& fluid, std::span<const double> density,
                       bool periodic);

} // namespace phasecheck
