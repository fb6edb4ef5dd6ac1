#include "plain_loops.hpp"

namespace {

constexpr std::size_t first = PlainLoops::ghosts;

void find_potential(std::size_t end, std::array<double, 4> c, double kappa,
                    const double* __restrict rho, double* __restrict mu) {
    for (std::size_t x = first - 1; x <= end; ++x) {
        mu[x] = c[0] + rho[x] * (c[1] + rho[x] * (c[2] + rho[x] * c[3])) -
                kappa * (rho[x - 1] + rho[x + 1] - 2 * rho[x]);
    }
}

void collide(std::size_t end, double omega, const double* __restrict rho,
             const double* __restrict mu, const double* __restrict j, const double* __restrict flux,
             double* __restrict rightward, double* __restrict leftward) {
    for (std::size_t x = first; x < end; ++x) {
        const double force =
            (rho[x + 1] - rho[x - 1]) * (1.0 / 6) - 0.5 * rho[x] * (mu[x + 1] - mu[x - 1]);
        const double quadratic =
            j[x] * (omega * j[x] + 2 * force) + (1 - 0.25 * omega) * force * force;
        const double linear = (rho[x - 1] + 2 * rho[x] + rho[x + 1]) * (1.0 / 12);
        const double after = flux[x] + omega * (linear - flux[x]) + quadratic / rho[x];
        rightward[x] = 0.5 * (after + (j[x] + force));
        leftward[x] = 0.5 * (after - (j[x] + force));
    }
}

void stream(std::size_t end, const double* __restrict rightward, const double* __restrict leftward,
            double* __restrict rho, double* __restrict j, double* __restrict flux) {
    for (std::size_t x = first; x < end; ++x) {
        j[x] = rightward[x - 1] - leftward[x + 1];
        flux[x] = rightward[x - 1] + leftward[x + 1];
        rho[x] += flux[x] - (rightward[x] + leftward[x]);
    }
}

} // namespace

void PlainLoops::advance(int steps) {
    const std::size_t end = density.size() - ghosts;
    for (int step = 0; step < steps; ++step) {
        for (std::size_t ghost = 0; ghost < ghosts; ++ghost) {
            density[ghost] = density[end - ghosts + ghost];
            density[end + ghost] = density[first + ghost];
        }
        find_potential(end, cubic, kappa, density.data(), potential.data());
        collide(end, omega, density.data(), potential.data(), momentum.data(), flux.data(),
                rightward.data(), leftward.data());
        rightward[first - 1] = rightward[end - 1];
        leftward[end] = leftward[first];
        stream(end, rightward.data(), leftward.data(), density.data(), momentum.data(),
               flux.data());
    }
}
