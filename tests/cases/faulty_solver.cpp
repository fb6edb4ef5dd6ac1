// The whole command line around the built-in solver with one mistake in it. The environment
// variable PHASECHECK_FAULT names the mistake.

#include "phasecheck/harness/command_line.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "wagner/driver.hpp"
#include "wagner/plain_d1q3.hpp"
#include "wagner/vector_kernels.hpp"

#include <cstdio>
#include <cstdlib>
#include <limits>

using namespace phasecheck;
using namespace phasecheck::wagner;

namespace {

/// A mistake may lie in what the solver takes in, in its kernel, or in what it writes.
struct Fault {
    std::string name;
    std::function<void(Problem&)> misread = [](Problem&) {};
    KernelFactory kernel = make_vector_d1q3;
    std::function<void(Snapshot&, const Problem&)> miswrite = [](Snapshot&, const Problem&) {};
    bool follows_front = true;
};

class FaultySolver final : public Solver {
public:
    explicit FaultySolver(Fault fault)
        : fault_(std::move(fault)), solver_(make_solver({}, fault_.kernel)) {}

    std::string name() const override { return "wagner with " + fault_.name; }
    Capabilities capabilities() const override { return {.follows_front = fault_.follows_front}; }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& context) const override {
        Problem misread = problem;
        fault_.misread(misread);
        const auto write = [&](Snapshot snapshot) {
            fault_.miswrite(snapshot, problem);
            return sink(snapshot);
        };
        return solver_->solve(misread, write, context);
    }

private:
    Fault fault_;
    std::shared_ptr<const Solver> solver_;
};

std::function<void(Problem&)> viscosity_times(double factor) {
    return [factor](Problem& problem) {
        Viscosity viscosity = problem.fluid.viscosity();
        viscosity.vapour *= factor;
        problem.fluid = problem.fluid.with_viscosity(viscosity);
    };
}

void make_dynamic(Problem& problem) {
    Viscosity viscosity = problem.fluid.viscosity();
    viscosity.stress.law = ViscosityLaw::dynamic;
    problem.fluid = problem.fluid.with_viscosity(viscosity);
}

void triple_force(Problem& problem) {
    const Fluid& fluid = problem.fluid;
    problem.fluid = Fluid(fluid.eos().rescaled(1, 3), 3 * fluid.kappa(), fluid.viscosity());
}

void warm_by_one_percent(Problem& problem) {
    const Fluid& fluid = problem.fluid;
    Constants constants = fluid.eos().constants();
    if (constants.contains("T")) {
        constants["T"] *= 1.01;
    } else {
        constants["tau_w"] = 1 - 1.01 * (1 - constants["tau_w"]);
    }
    problem.fluid = Fluid(make_equation_of_state(fluid.eos().name(), constants), fluid.kappa(),
                          fluid.viscosity());
}

KernelFactory with_tau(double (*mistaken)(double)) {
    return [mistaken](Model model) {
        model.tau.constant = mistaken(model.tau.constant);
        return make_vector_d1q3(model);
    };
}

template <class Physics> std::unique_ptr<Kernel> plain(const Model& model) {
    return std::make_unique<PlainD1Q3<Physics>>(model);
}

struct NoHalfForce : D1Q3Physics {
    static double velocity(const Site& site) { return site.momentum / site.density.centre; }
};

struct NoIdealGradient : D1Q3Physics {
    static double force(const Neighbours& density, const Neighbours& potential) {
        return -density.centre * potential.gradient();
    }
};

struct NoPsi : D1Q3Physics {
    static double collide(const Site& site) {
        const double rho = site.density.centre;
        const double j = site.momentum;
        return site.flux + (rho / 3 + j * j / rho - site.flux) / site.tau +
               2 * site.force * j / rho;
    }
};

/// The density in −ρ∇μ is a node's, but the difference is taken half a cell to one side of it.
struct OneSidedGradient : D1Q3Physics {
    static double force(const Neighbours& density, const Neighbours& potential) {
        return density.gradient() / 3 - density.centre * (potential.right - potential.centre);
    }
};

/// Weights that sum to slightly less than one.
class Leaky final : public PlainD1Q3<> {
public:
    using PlainD1Q3::PlainD1Q3;

    void advance(int steps) override {
        PlainD1Q3::advance(steps);
        State planes = state();
        for (Plane& plane : planes) {
            for (std::size_t i = 1; i < plane.size(); ++i) {
                plane[i] *= 1 - 1e-9 * steps;
            }
        }
        set_state(planes);
    }
};

void add_checkerboard(Snapshot& snapshot, const Problem& /*problem*/) {
    for (std::size_t i = 0; i < snapshot.density.size(); ++i) {
        snapshot.density[i] *= i % 2 == 0 ? 1.0005 : 0.9995;
    }
}

void hand_back_input(Snapshot& snapshot, const Problem& problem) {
    const double time = snapshot.time;
    snapshot = problem.initial;
    snapshot.time = time;
}

/// Moves the initial fields at their initial speed, and solves nothing.
void carry_input_along(Snapshot& snapshot, const Problem& problem) {
    hand_back_input(snapshot, problem);
    const auto speed = problem.geometry.find("initial_speed");
    for (double& x : snapshot.grid.axes[0]) {
        x += speed == problem.geometry.end() ? 0 : speed->second * snapshot.time;
    }
    snapshot.density[0] *= 1 + 1e-15 * snapshot.time;
}

void spoil_one_value(Snapshot& snapshot, const Problem& problem) {
    if (snapshot.time > problem.output_times[10]) {
        snapshot.density[5] = std::numeric_limits<double>::quiet_NaN();
    }
}

std::vector<Fault> faults() {
    return {
        {"stress-four-thirds", viscosity_times(2.0 / 3)},
        {.name = "tau-for-nu", .kernel = with_tau([](double tau) { return 0.5 + 3 * tau; })},
        {"constant-mu", make_dynamic},
        {.name = "viscosity-ignored", .kernel = with_tau([](double) { return 1.0; })},
        {.name = "no-half-force", .kernel = plain<NoHalfForce>},
        {"force-times-three", triple_force},
        {"kappa-doubled", [](Problem& p) { p.fluid = p.fluid.with_kappa(2 * p.fluid.kappa()); }},
        {.name = "no-ideal-gradient", .kernel = plain<NoIdealGradient>},
        {.name = "no-psi", .kernel = plain<NoPsi>},
        {.name = "first-order-gradient", .kernel = plain<OneSidedGradient>},
        {"wrong-temperature", warm_by_one_percent},
        {.name = "mass-leak",
         .kernel = [](const Model& model) { return std::make_unique<Leaky>(model); }},
        {.name = "wrong-time-unit", .miswrite = [](Snapshot& s, const Problem&) { s.time *= 2; }},
        {.name = "checkerboard", .miswrite = add_checkerboard},

        // Solvers that give no evidence, or are only a little wrong.
        {.name = "returns-input", .miswrite = hand_back_input},
        {.name = "carries-input", .miswrite = carry_input_along},
        {.name = "not-a-number", .miswrite = spoil_one_value},
        {"viscosity-high", viscosity_times(1.1)},
        {"viscosity-low", viscosity_times(0.9)},
        {"stops-early", [](Problem& problem) { problem.output_times.resize(12); }},

        // Correct solvers. The second has none of the devices against ringing, like most codes.
        {"none"},
        {.name = "no-aids",
         .misread = [](Problem& problem) { problem.aids.reset(); },
         .follows_front = false},
    };
}

} // namespace

int main(int argc, char** argv) {
    const char* name = std::getenv("PHASECHECK_FAULT");
    const std::vector<Fault> known = faults();
    try {
        const std::size_t index =
            index_of_name("PHASECHECK_FAULT", name == nullptr ? "" : name, names_of(known));
        return run_command_line(argc, argv, std::make_shared<FaultySolver>(known[index]));
    } catch (const InputError& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
