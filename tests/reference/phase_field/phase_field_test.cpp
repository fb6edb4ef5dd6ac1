#include "phasecheck/reference/layered_flow.hpp"
#include "phasecheck/reference/phase_field.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <vector>

using namespace phasecheck;

namespace {

/// The drop of Cahn–Hilliard with γ = W = 1 and this μ, by shooting on the radial equation
/// κ(c″ + nc′/r) = f′(c) − μ. Returns its radius at c = ½ and the jump of cμ − f.
std::pair<double, double> shot_drop(double mu, int n) {
    const auto slope_of_f = [](long double c) { return 24 * c * (1 - c) * (1 - 2 * c); };
    const auto bulk = [&](long double c) {
        for (int i = 0; i < 30; ++i) {
            c -= (slope_of_f(c) - mu) / (24 * (1 - 6 * c * (1 - c)));
        }
        return c;
    };
    const long double inside = bulk(1);
    const long double outside = bulk(0);
    double low = -35; // the logarithm of how far the centre is from its bulk value
    double high = -1;
    double radius = 0;
    for (int halving = 0; halving < 30; ++halving) {
        const long double step = 0.004;
        long double c = inside - std::exp((low + high) / 2);
        long double flux = 0; // rⁿc′, on the faces between the nodes
        for (int i = 0; c > outside && flux <= 0; ++i) {
            const long double face = (i + 1) * step;
            flux += (slope_of_f(c) - mu) / 1.5 *
                    (std::pow(face, n + 1) - std::pow(face - step, n + 1)) / (n + 1);
            const long double change = step * flux / std::pow(face, n);
            if (c >= 0.5 && c + change < 0.5) {
                radius = static_cast<double>(face - step / 2 + step * (0.5 - c) / change);
            }
            c += change;
        }
        (flux > 0 ? high : low) = (low + high) / 2;
    }
    const auto pressure = [&](long double c) { return c * mu - 12 * std::pow(c * (1 - c), 2); };
    return {radius, static_cast<double>(pressure(inside) - pressure(outside))};
}

const FluidPair unit_pair = {.surface_tension = 1, .thickness = 1};

} // namespace

TEST_CASE("a Cahn-Hilliard drop has the jump of the radial equation, found by shooting") {
    const PhaseFieldModel model(PhaseEquation::cahn_hilliard, unit_pair, {});
    for (const int n : {1, 2}) {
        const auto [radius, jump] = shot_drop(n / 3.0, n);
        // The terms in W⁴/R⁴ are left out. Laplace's plain law is 1e-3 off in 2D, and 1e-2 in 3D.
        CHECK(std::abs(model.drop(radius, n + 1).pressure_jump / jump - 1) < 4e-4);
    }
}

TEST_CASE("an Allen-Cahn drop has the jump that a sum over its tanh gives") {
    const PhaseFieldModel model(PhaseEquation::allen_cahn, unit_pair, {});
    double jump = 0;
    for (int i = 500; i < 6000; ++i) { // κ∫c′² dr/r, with c′ = sech²(2(r − R))
        jump += 1.5 * std::pow(std::cosh(2 * (i * 1e-3 - 3)), -4) / i;
    }
    // The next term is 3e-4 at R = 3W; the one that is kept is 9e-3.
    CHECK(std::abs(model.drop(3, 2).pressure_jump / jump - 1) < 4e-4);
    CHECK(std::abs(model.drop(3, 3).pressure_jump / (2 * jump) - 1) < 4e-4);
}

TEST_CASE("a wave grows at Cahn's rate for the user's own order parameter") {
    // Source: σ = Mk²(A − κk²) for f = A(φ² − 1)²/4, with γ = √(8κA)/3 and W = √(8κ/A).
    const double a = 0.3;
    const double kappa = 0.7;
    const FluidPair fluids = {.phase_values = {-1, 1},
                              .surface_tension = std::sqrt(8 * kappa * a) / 3,
                              .thickness = std::sqrt(8 * kappa / a)};
    const PhaseFieldModel model(PhaseEquation::cahn_hilliard, fluids, {{"mobility", 2.0}});
    CHECK(std::abs(model.growth_rate(0.5, 0.4) / (2 * 0.16 * (a - kappa * 0.16)) - 1) < 1e-12);
}

TEST_CASE("two sharp layers flow as in Bird, Stewart and Lightfoot") {
    // Source: their section on two adjacent immiscible fluids, with a half-width and a force of 1.
    const auto viscosity = [](double x) { return x < 0 ? 3.0 : 0.5; };
    const std::vector<double> x = {-0.7, 0, 0.4};
    const std::vector<double> u = layered_velocity({-1, 1, viscosity, [](double) { return 1; }}, x);
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double own = viscosity(x[i]);
        CHECK(std::abs(u[i] - (2 * own / 3.5 + 2.5 / 3.5 * x[i] - x[i] * x[i]) / (2 * own)) <
              1e-12);
    }
}
