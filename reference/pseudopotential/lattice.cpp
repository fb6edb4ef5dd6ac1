// The force and the pressure of a pseudopotential fluid on a line of nodes, with ψ± at the two
// neighbours:
//
//     F = −(G/6)[βψ(ψ₊ − ψ₋) + ½(1 − β)(ψ₊² − ψ₋²)],
//     P = ρ/3 + KF² + (G/12)[βψ(ψ₊ + ψ₋) + ½(1 − β)(ψ₊² + 2ψ² + ψ₋²)].
//
// With no mass flux, streaming gives Π₊ − Π = (F + F₊)/2 for the second moment Π = ρ/3 + KF².
// The right side is the difference of P's last term between the two nodes, so P₊ = P exactly.

#include "pseudopotential/lattice.hpp"

#include "pseudopotential/forcing.hpp"

#include <cmath>

namespace phasecheck {
namespace {

/// ψ at a node and at its two neighbours.
struct PsiStencil {
    double before = 0;
    double here = 0;
    double after = 0;
};

std::vector<PsiStencil> psi_stencils(const PseudopotentialFluid& fluid,
                                     std::span<const double> density, bool periodic) {
    const NodeLine line = {density.size(), periodic};
    std::vector<PsiStencil> stencils(line.size);
    for (std::size_t i = 0; i < line.size; ++i) {
        stencils[i].here = fluid.psi(density[i]);
    }
    for (std::size_t i = 0; i < line.size; ++i) {
        stencils[i].before = stencils[line.before(i)].here;
        stencils[i].after = stencils[line.after(i)].here;
    }
    return stencils;
}

double node_force(const PseudopotentialFluid& fluid, const PsiStencil& psi) {
    const double beta = fluid.scheme().beta;
    return -fluid.G() / 6 * (psi.after - psi.before) *
           (beta * psi.here + (1 - beta) * (psi.after + psi.before) / 2);
}

} // namespace

std::vector<double> lattice_force(const PseudopotentialFluid& fluid,
                                  std::span<const double> density, bool periodic) {
    std::vector<double> force;
    force.reserve(density.size());
    for (const PsiStencil& psi : psi_stencils(fluid, density, periodic)) {
        force.push_back(node_force(fluid, psi));
    }
    return force;
}

std::vector<double> lattice_pressure(const PseudopotentialFluid& fluid,
                                     std::span<const double> density, bool periodic) {
    const double beta = fluid.scheme().beta;
    const std::vector<PsiStencil> stencils = psi_stencils(fluid, density, periodic);
    std::vector<double> pressure(density.size());
    for (std::size_t i = 0; i < density.size(); ++i) {
        const auto [before, here, after] = stencils[i];
        const double pairs = beta * here * (after + before) +
                             (1 - beta) * (after * after + 2 * here * here + before * before) / 2;
        pressure[i] = density[i] / 3 + fluid.G() / 12 * pairs +
                      fluid.K(density[i]) * std::pow(node_force(fluid, stencils[i]), 2);
    }
    return pressure;
}

std::vector<PressureSlopes> lattice_pressure_slopes(const PseudopotentialFluid& fluid,
                                                    std::span<const double> density,
                                                    bool periodic) {
    const NodeLine line = {density.size(), periodic};
    const double G = fluid.G();
    const double beta = fluid.scheme().beta;
    const auto [k, s] = forcing_weights(fluid.scheme());
    const std::vector<PsiStencil> stencils = psi_stencils(fluid, density, periodic);
    std::vector<double> psi_slope(line.size);
    for (std::size_t i = 0; i < line.size; ++i) {
        psi_slope[i] = fluid.psi_slope(density[i]);
    }
    std::vector<PressureSlopes> slopes(line.size);
    for (std::size_t i = 0; i < line.size; ++i) {
        const auto [before, here, after] = stencils[i];
        const double force = node_force(fluid, stencils[i]);
        const double pull = -G / 3 * fluid.K(density[i]) * force; // 2KF · (−G/6)
        const double K_slope = -k / (density[i] * density[i]) -
                               (s == 0 ? 0 : 2 * s * psi_slope[i] / std::pow(here, 3));
        const double by_psi = G / 12 * (beta * (after + before) + 2 * (1 - beta) * here) +
                              pull * beta * (after - before);
        slopes[i] = {
            (G / 12 - pull) * (beta * here + (1 - beta) * before) * psi_slope[line.before(i)],
            1.0 / 3 + K_slope * force * force + by_psi * psi_slope[i],
            (G / 12 + pull) * (beta * here + (1 - beta) * after) * psi_slope[line.after(i)]};
    }
    return slopes;
}

double lattice_tension(const PseudopotentialFluid& fluid, std::span<const double> density,
                       bool periodic) {
    const std::vector<PsiStencil> stencils = psi_stencils(fluid, density, periodic);
    double tension = 0;
    for (std::size_t i = 0; i < density.size(); ++i) {
        const PsiStencil& psi = stencils[i];
        tension += -fluid.scheme().beta * fluid.G() / 18 * std::pow(psi.after - psi.here, 2) +
                   fluid.K(density[i]) * std::pow(node_force(fluid, psi), 2);
    }
    return tension;
}

} // namespace phasecheck
