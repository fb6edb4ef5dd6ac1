// The whole command line around the example in three dimensions, with the weights of some terms
// changed. The environment variable PHASECHECK_WEIGHTS lists them, as "NAME A B FACTOR ...": a
// member of staggered3d::Weights, its two indices, and what to multiply it by.

#include "phasecheck/harness/command_line.hpp"
#include "scheme.hpp"

#include <cstdlib>
#include <sstream>

using namespace phasecheck;
using staggered3d::Weights;

namespace {

double& weight_named(Weights& weights, const std::string& name, std::size_t a, std::size_t b) {
    const std::map<std::string, Weights::Row*> rows = {
        {"mass_flux", &weights.mass_flux},
        {"pressure", &weights.pressure},
        {"advection", &weights.advection.at(a)},
        {"capillarity", &weights.capillarity.at(a)},
        {"stretching", &weights.stretching.at(a)},
        {"shear", &weights.shear.at(a)},
        {"transposed_shear", &weights.transposed_shear.at(a)}};
    return rows.at(name)->at(b);
}

staggered3d::Setup setup_of(const Problem& problem) {
    const Fluid& fluid = problem.fluid;
    staggered3d::Setup setup = {.spacing = problem.spacing,
                                .vapour = fluid.saturation().vapour_density,
                                .liquid = fluid.saturation().liquid_density,
                                .width = fluid.interface_width(),
                                .kappa = fluid.kappa(),
                                .viscosity = fluid.viscosity().vapour};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        setup.counts.at(axis) = std::ssize(problem.initial.grid.axes.at(axis));
    }
    for (std::size_t side = 0; side < 2; ++side) {
        setup.ends.at(side) = static_cast<staggered3d::End>(problem.boundaries.at(side).kind);
        setup.end_densities.at(side) = problem.boundaries.at(side).density;
    }
    return setup;
}

class WeightedSolver final : public Solver {
public:
    explicit WeightedSolver(const std::string& changes) {
        std::istringstream words(changes);
        std::string name;
        std::size_t a = 0;
        std::size_t b = 0;
        for (double factor = 1; words >> name >> a >> b >> factor;) {
            weight_named(weights_, name, a, b) *= factor;
        }
    }

    std::string name() const override { return "weighted"; }

    Capabilities capabilities() const override {
        return {.dimensions = 3, .fluids = {"landau"}, .stress = {StressForm::four_thirds}};
    }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& /*context*/) const override {
        const Snapshot& start = problem.initial;
        staggered3d::Scheme scheme(setup_of(problem), {start.density, start.velocity}, weights_);
        for (const double time : problem.output_times) {
            if (!scheme.advance_to(time)) {
                throw SolverError("diverged");
            }
            staggered3d::Fields fields = scheme.fields();
            if (sink({scheme.time(), start.grid, std::move(fields.density),
                      std::move(fields.velocity)}) == Next::enough) {
                break;
            }
        }
        return {};
    }

private:
    Weights weights_;
};

} // namespace

int main(int argc, char** argv) {
    const char* changes = std::getenv("PHASECHECK_WEIGHTS");
    return run_command_line(argc, argv,
                            std::make_shared<WeightedSolver>(changes == nullptr ? "" : changes));
}
