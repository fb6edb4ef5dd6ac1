#include "phasecheck/reference/errors.hpp"
#include "reference/pseudopotential/fluids.hpp"
#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

using namespace phasecheck;
using namespace phasecheck::testing;

namespace {

/// Liquid between two places, in vapour.
std::vector<double> layer(const Saturation& phases, int nodes, double from, double to,
                          double width) {
    std::vector<double> density(nodes);
    for (int i = 0; i < nodes; ++i) {
        const double share = (std::tanh((i - from) / width) - std::tanh((i - to) / width)) / 2;
        density[i] = phases.vapour_density + share * phases.density_jump();
    }
    return density;
}

/// The independent check: D1Q3 with BGK, ψ = 1 − e^(−ρ), and each forcing as its authors wrote it.
std::vector<double> simulate(double G, const ForcingScheme& scheme, std::vector<double> density,
                             bool periodic, int steps) {
    constexpr int most = 32;
    const int n = static_cast<int>(density.size());
    REQUIRE(n <= most);
    const double weight[3] = {1.0 / 6, 2.0 / 3, 1.0 / 6};
    const auto equilibrium = [&](int c, double rho, double u) {
        return weight[c + 1] * rho * (1 + 3 * c * u + (4.5 * c * c - 1.5) * u * u);
    };
    double f[2][most][3];
    double psi[most];
    double* rho = density.data();
    const auto wrapped = [&](int i) {
        return periodic ? (i + n) % n : i < 0 ? 0 : i == n ? n - 1 : i;
    };
    const auto force_at = [&](int i) {
        const double ahead = psi[wrapped(i + 1)];
        const double behind = psi[wrapped(i - 1)];
        return -G / 6 *
               (scheme.beta * psi[i] * (ahead - behind) +
                (1 - scheme.beta) * (ahead * ahead - behind * behind) / 2);
    };
    for (int i = 0; i < n; ++i) {
        psi[i] = 1 - std::exp(-rho[i]);
    }
    for (int i = 0; i < n; ++i) {
        for (int c = -1; c <= 1; ++c) {
            f[0][i][c + 1] = equilibrium(c, rho[i], -force_at(i) / (2 * rho[i]));
        }
    }
    const double tau = scheme.tau;
    for (int step = 0; step < steps; ++step) {
        const auto& now = f[step % 2];
        auto& next = f[1 - step % 2];
        for (int i = 0; i < n; ++i) {
            const double F = force_at(i);
            const double bare = (now[i][2] - now[i][0]) / rho[i];
            for (int c = -1; c <= 1; ++c) {
                double u = bare;
                double source = 0;
                if (scheme.forcing == Forcing::shift) {
                    u += tau * F / rho[i];
                } else if (scheme.forcing == Forcing::edm) {
                    source = equilibrium(c, rho[i], u + F / rho[i]) - equilibrium(c, rho[i], u);
                } else {
                    u += F / (2 * rho[i]);
                    const double v = u + scheme.sigma * F / ((tau - 0.5) * psi[i] * psi[i]);
                    source = (1 - 0.5 / tau) * weight[c + 1] * (3 * (c - v) + 9 * c * c * v) * F;
                }
                const bool bounces = !periodic && (i + c < 0 || i + c == n);
                next[wrapped(i + c)][(bounces ? -c : c) + 1] =
                    now[i][c + 1] + (equilibrium(c, rho[i], u) - now[i][c + 1]) / tau + source;
            }
        }
        for (int i = 0; i < n; ++i) {
            rho[i] = next[i][0] + next[i][1] + next[i][2];
            psi[i] = 1 - std::exp(-rho[i]);
        }
    }
    return density;
}

double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
    double largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        largest = std::max(largest, std::abs(a[i] / b[i] - 1));
    }
    return largest;
}

void check_at_rest(const PseudopotentialFluid& fluid, const std::vector<double>& start,
                   const LatticeSlab& slab, bool periodic) {
    const auto [low, high] = std::ranges::minmax(lattice_pressure(fluid, slab.density, periodic));
    CHECK_THAT(low, WithinAbs(slab.pressure, 2e-14 * slab.liquid_density));
    CHECK_THAT(high, WithinAbs(slab.pressure, 2e-14 * slab.liquid_density));
    CHECK_THAT(std::accumulate(slab.density.begin(), slab.density.end(), 0.0),
               WithinRel(std::accumulate(start.begin(), start.end(), 0.0), 1e-13));
}

} // namespace

TEST_CASE("the lattice's slab is where a simulation comes to rest") {
    for (const ForcingScheme& scheme :
         {ForcingScheme{Forcing::guo, 0.9}, ForcingScheme{Forcing::shift, 1.2},
          ForcingScheme{Forcing::edm, 0.8, 0, 1.3},
          ForcingScheme{Forcing::sigma, 1.1, 0.06, 0.9}}) {
        const PseudopotentialFluid fluid = shan_chen(-4.8, scheme);
        for (const bool periodic : {true, false}) {
            INFO(to_string(scheme.forcing) << (periodic ? ", periodic" : ", between mirrors"));
            const std::vector<double> start = periodic
                                                  ? layer(fluid.coexistence(), 30, 7.3, 22.7, 2)
                                                  : layer(fluid.coexistence(), 16, 7.3, 99, 2);
            const LatticeSlab slab = lattice_slab(fluid, start, periodic);
            // Sound has died by then, and rounding has not yet moved the periodic slab.
            const std::vector<double> rest = simulate(-4.8, scheme, start, periodic, 7000);
            CHECK_THAT(largest_difference(rest, slab.density), WithinAbs(0, 1e-11));
        }
    }
}

TEST_CASE("a slab is found wherever it starts, however weakly the lattice pins it") {
    for (const double a : {1.0, 0.5, 0.25, 0.125, 1.0 / 16, 1.0 / 256}) {
        const PseudopotentialFluid fluid = hard_spheres(a, 0.8, {Forcing::edm});
        const double width = fluid.interface_width();
        const int nodes = static_cast<int>(60 * width);
        for (const double shift : {0.0, 0.13, 0.25, 0.4, 0.77}) {
            for (const bool periodic : {true, false}) {
                INFO("a " << a << ", shift " << shift << ", periodic " << periodic);
                const std::vector<double> start =
                    layer(fluid.maxwell(), nodes, 0.25 * nodes + shift, 0.75 * nodes + 2 * shift,
                          1.5 * width);
                const LatticeSlab slab = lattice_slab(fluid, start, periodic);
                check_at_rest(fluid, start, slab, periodic);
                CHECK(largest_difference(lattice_slab(fluid, slab.density, periodic).density,
                                         slab.density) < 1e-10);
            }
        }
    }
}

TEST_CASE("a slab may lie across the periodic seam, and have company") {
    const PseudopotentialFluid fluid = shan_chen(-5, {Forcing::shift});
    const std::vector<double> start = layer(fluid.coexistence(), 80, 20.2, 59.1, 2);
    const LatticeSlab slab = lattice_slab(fluid, start, true);
    for (const int turn : {19, 20, 21, 40, 59}) {
        std::vector<double> turned = start;
        std::rotate(turned.begin(), turned.begin() + turn, turned.end());
        std::vector<double> found = lattice_slab(fluid, turned, true).density;
        std::rotate(found.begin(), found.end() - turn, found.end());
        CHECK(largest_difference(found, slab.density) < 1e-9);
    }
    std::vector<double> two = start;
    two.insert(two.end(), start.rbegin(), start.rend());
    const LatticeSlab pair = lattice_slab(fluid, two, true);
    check_at_rest(fluid, two, pair, true);
    CHECK_THAT(pair.surface_tension, WithinRel(slab.surface_tension, 1e-9));
}

TEST_CASE("a slab stays where it is while its imbalance is allowed") {
    const PseudopotentialFluid fluid = shan_chen(-5, {Forcing::shift});
    const std::vector<double> start = layer(fluid.coexistence(), 80, 20.1, 60.3, 2);
    const auto centre = [](const std::vector<double>& density) {
        double moment = 0;
        double mass = 0;
        for (std::size_t i = 0; i < density.size(); ++i) {
            moment += static_cast<double>(i) * (density[i] - density[0]);
            mass += density[i] - density[0];
        }
        return moment / mass;
    };
    const LatticeSlab held = lattice_slab(fluid, start, true, 1e-3);
    CHECK(std::abs(std::remainder(centre(held.density), 0.5)) > 0.1);
    CHECK(largest_difference(lattice_slab(fluid, held.density, true, 1e-3).density, held.density) <
          1e-12);
    // By symmetry, a slab can rest only with its centre on a node or between two.
    CHECK_THAT(std::remainder(centre(lattice_slab(fluid, start, true).density), 0.5),
               WithinAbs(0, 1e-6));
}

TEST_CASE("a slab with the mass of Palabos's has its densities and its tension") {
    // Source: a run of Palabos on 128 nodes, after 100 000 steps.
    const PseudopotentialFluid fluid = shan_chen_94({Forcing::shift, 1});
    std::vector<double> start = layer(fluid.coexistence(), 128, 31.5, 95.5, 2);
    const double missing = 38911.999999809545 - std::accumulate(start.begin(), start.end(), 0.0);
    for (double& density : start) {
        density += missing / 128;
    }
    const LatticeSlab slab = lattice_slab(fluid, start, true);
    CHECK_THAT(slab.vapour_density, WithinRel(85.7416360590, 1e-10));
    CHECK_THAT(slab.liquid_density, WithinRel(524.445088405, 1e-10));
    CHECK_THAT(slab.surface_tension, WithinAbs(14.04, 0.005));
}

TEST_CASE("the typical slab is near those of a public code") {
    // Source: two runs of TCLB's d2q9_kuper, whose vapours differ by 3e-4 with the slab's width.
    const Constants constants = {{"a", 0.03852462271644162},
                                 {"b", 0.5217755443886096},
                                 {"R", 0.02785855170470555},
                                 {"T", 0.8}};
    const LatticeSlab tclb = lattice_slab(PseudopotentialFluid(
        make_equation_of_state("carnahan-starling", constants), {Forcing::edm, 1, 0, 1.304}));
    CHECK_THAT(tclb.vapour_density, WithinRel(0.167072220326, 1e-3));
    CHECK_THAT(tclb.liquid_density, WithinRel(2.355123866845, 1e-4));
}

TEST_CASE("densities that hold no slab are refused with the reason") {
    const PseudopotentialFluid fluid = shan_chen(-5, {});
    CHECK_THROWS_WITH(lattice_slab(fluid, std::vector<double>(20, 2.0), true),
                      mentions("one phase"));
    CHECK_THROWS_AS(lattice_slab(fluid, std::vector<double>(), true), NoSolution);
    CHECK_THROWS_WITH(lattice_slab(fluid, std::vector<double>{0.1, -1, 2}, true),
                      mentions("no psi"));
    CHECK_THROWS_AS(lattice_slab(fluid, layer(fluid.coexistence(), 200, 99, 101, 1), true),
                    NoSolution);
}
