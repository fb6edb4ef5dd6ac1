// A finite-difference Navier–Stokes–Korteweg solver in one dimension, verified by linking to
// phasecheck. Density sits on the nodes and velocity on the faces between them:
//
//     ∂ρ/∂t = −∂(ρu)/∂x,     ∂u/∂t = −∂(u²/2 + μ(ρ) − κ∂²ρ/∂x²)/∂x + ∂(η ∂u/∂x)/∂x / ρ.
//
// Time steps are those of the classical Runge–Kutta method.

#include <phasecheck/harness/command_line.hpp>

#include <algorithm>
#include <cmath>
#include <valarray>

namespace {

using namespace phasecheck;
using Field = std::valarray<double>;

struct State {
    Field density;
    Field velocity; ///< on the face above each node; at a wall, the last one stays 0
};

class Scheme {
public:
    explicit Scheme(const Problem& problem)
        : fluid_(problem.fluid), dx_(problem.spacing), size_(problem.initial.density.size()),
          walls_(problem.boundaries[0].kind == BoundaryKind::wall) {}

    State state_of(const Snapshot& snapshot) const {
        State state = {Field(snapshot.density.data(), size_), Field(size_)};
        for (std::size_t i = 0; i < moving_faces(); ++i) {
            state.velocity[i] = (snapshot.velocity[0][i] + snapshot.velocity[0][above(i)]) / 2;
        }
        return state;
    }

    void write(const State& state, Snapshot& snapshot) const {
        for (std::size_t i = 0; i < size_; ++i) {
            snapshot.density[i] = state.density[i];
            snapshot.velocity[0][i] = node_velocity(state, i);
        }
    }

    /// From the rates of the shortest wave: sound, capillary and viscous.
    double stable_step(const State& state) const {
        const double k = 2 / dx_;
        double fastest = 0;
        for (const double density : state.density) {
            const double stiffness = std::abs(fluid_.eos().sound_speed_squared(density)) +
                                     fluid_.kappa() * density * k * k;
            const double damping = fluid_.viscosity().longitudinal(density) / density * k * k;
            fastest = std::max({fastest, k * std::sqrt(stiffness), damping});
        }
        return 2 / fastest;
    }

    State advanced(const State& state, double dt) const {
        const State a = rate(state);
        const State b = rate(moved(state, a, dt / 2));
        const State c = rate(moved(state, b, dt / 2));
        const State d = rate(moved(state, c, dt));
        return moved(moved(moved(moved(state, a, dt / 6), b, dt / 3), c, dt / 3), d, dt / 6);
    }

private:
    std::size_t moving_faces() const { return walls_ ? size_ - 1 : size_; }
    std::size_t face_below(std::size_t i) const { return i > 0 ? i - 1 : size_ - 1; }
    // The neighbouring nodes. Beyond a wall lies a node's own mirror image.
    std::size_t below(std::size_t i) const { return walls_ && i == 0 ? i : face_below(i); }
    std::size_t above(std::size_t i) const { return i + 1 < size_ ? i + 1 : (walls_ ? i : 0); }

    double node_velocity(const State& state, std::size_t i) const {
        return (state.velocity[i] + state.velocity[face_below(i)]) / 2;
    }

    static State moved(const State& state, const State& rate, double dt) {
        return {state.density + dt * rate.density, state.velocity + dt * rate.velocity};
    }

    State rate(const State& state) const {
        const Field& rho = state.density;
        const Field& u = state.velocity;
        Field potential(size_);
        Field stress(size_);
        for (std::size_t i = 0; i < size_; ++i) {
            const double curvature = (rho[above(i)] - 2 * rho[i] + rho[below(i)]) / (dx_ * dx_);
            const double speed = node_velocity(state, i);
            potential[i] = speed * speed / 2 + fluid_.eos().chemical_potential(rho[i]) -
                           fluid_.kappa() * curvature;
            stress[i] = fluid_.viscosity().longitudinal(rho[i]) * (u[i] - u[face_below(i)]) / dx_;
        }
        State change = {Field(size_), Field(size_)};
        for (std::size_t i = 0; i < moving_faces(); ++i) {
            const std::size_t j = above(i);
            const double density = (rho[i] + rho[j]) / 2;
            change.density[i] -= density * u[i] / dx_;
            change.density[j] += density * u[i] / dx_;
            change.velocity[i] =
                (potential[i] - potential[j] + (stress[j] - stress[i]) / density) / dx_;
        }
        return change;
    }

    Fluid fluid_;
    double dx_;
    std::size_t size_;
    bool walls_;
};

class StaggeredSolver : public Solver {
public:
    std::string name() const override { return "staggered"; }

    Capabilities capabilities() const override {
        return {.boundaries = {BoundaryKind::periodic, BoundaryKind::wall}};
    }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& context) const override {
        const Scheme scheme(problem);
        Snapshot snapshot = problem.initial;
        State state = scheme.state_of(snapshot);
        for (const double time : problem.output_times) {
            const double steps = std::ceil((time - snapshot.time) / scheme.stable_step(state));
            for (long step = 0; static_cast<double>(step) < steps; ++step) {
                if (context.stop_requested()) {
                    throw Interrupted();
                }
                state = scheme.advanced(state, (time - snapshot.time) / steps);
            }
            snapshot.time = time;
            scheme.write(state, snapshot);
            if (sink(snapshot) == Next::enough) {
                break;
            }
        }
        return {};
    }
};

} // namespace

int main(int argc, char** argv) {
    return phasecheck::run_command_line(argc, argv, std::make_shared<StaggeredSolver>());
}
