// The command line around the built-in solver, made a little worse: it runs at a viscosity 0.25%
// above the one that it is asked for, which slows a viscous front by about 0.2%.

#include "phasecheck/harness/command_line.hpp"
#include "phasecheck/solvers/wagner.hpp"

namespace {

using namespace phasecheck;

class WorseSolver : public Solver {
public:
    std::string name() const override { return "worse"; }
    Capabilities capabilities() const override { return inner_->capabilities(); }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& context) const override {
        Viscosity viscosity = problem.fluid.viscosity();
        viscosity.vapour *= 1.0025;
        Problem altered = problem;
        altered.fluid = problem.fluid.with_viscosity(viscosity);
        return inner_->solve(altered, sink, context);
    }

private:
    std::shared_ptr<const Solver> inner_ = make_wagner_solver();
};

} // namespace

int main(int argc, char** argv) {
    return phasecheck::run_command_line(argc, argv, std::make_shared<WorseSolver>());
}
