#include "wagner/driver.hpp"

#include "phasecheck/reference/errors.hpp"
#include "wagner/plain_d1q3.hpp"
#include "wagner/plain_d2q9.hpp"
#include "wagner/run.hpp"
#include "wagner/vector_kernels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck::wagner {
namespace {

void require(bool condition, std::string_view what) {
    if (!condition) {
        throw InputError(fmt::format("the Wagner solver needs {}", what));
    }
}

bool all_finite(const std::vector<double>& values) {
    return std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

void validate_fields(const Problem& problem) {
    const Snapshot& initial = problem.initial;
    require(initial.grid.count(0) > reach && initial.grid.count(1) > 0 &&
                initial.grid.count(2) == 1,
            "a grid in one or two dimensions, with at least four nodes along x");
    for (const std::vector<double>& axis : initial.grid.axes) {
        const auto uneven = [&](double a, double b) {
            return !(std::abs((b - a) / problem.spacing - 1) < 1e-6);
        };
        require(std::adjacent_find(axis.begin(), axis.end(), uneven) == axis.end(),
                "nodes that are one spacing apart");
    }
    const DensityRange range = problem.fluid.eos().density_range();
    const auto allowed = [&](double density) {
        return density > std::max(range.lowest, 0.0) && density < range.highest;
    };
    require(initial.density.size() == initial.grid.size() &&
                std::all_of(initial.density.begin(), initial.density.end(), allowed),
            "an initial density on every node, within the range of the equation of state");
    for (const std::vector<double>& component : initial.velocity) {
        require((component.empty() || component.size() == initial.grid.size()) &&
                    all_finite(component),
                "a finite initial velocity on every node");
    }
    for (const Boundary& boundary : problem.boundaries) {
        require(boundary.kind != BoundaryKind::open || allowed(boundary.density),
                "a density at an open end that is within the range of the equation of state");
    }
}

void validate(const Problem& problem) {
    require_above("the spacing", problem.spacing, 0);
    validate_fields(problem);
    const BoundaryKind low = problem.boundaries[0].kind;
    const BoundaryKind high = problem.boundaries[1].kind;
    require((low == BoundaryKind::periodic) == (high == BoundaryKind::periodic),
            "both ends periodic, or neither");
    require(!(problem.aids && problem.aids->follow) ||
                (low == BoundaryKind::open && high == BoundaryKind::wall),
            "an open end at low x and a wall at high x to follow a front");
    require(problem.fluid.viscosity().stress.form == StressForm::two_nu,
            "the stress 2nu, which is the only one that its collision gives");
    const std::vector<double>& times = problem.output_times;
    require(!times.empty() && all_finite(times) && times.front() >= 0 &&
                std::is_sorted(times.begin(), times.end()),
            "output times that are finite and ascend from 0");
}

double step_count(const Problem& problem) {
    return std::round(problem.output_times.back() / choose_units(problem).time_step);
}

std::unique_ptr<Kernel> make_plain_d1q3(const Model& model) {
    return std::make_unique<PlainD1Q3<>>(model);
}

KernelFactory d2q9_factory(const WagnerOptions& options, int threads) {
    if (options.plain_kernel) {
        return make_plain_d2q9;
    }
    return [threads](const Model& model) { return make_vector_d2q9(model, threads); };
}

class WagnerSolver final : public Solver {
public:
    WagnerSolver(const WagnerOptions& options, KernelFactory flat_kernel)
        : options_(options), flat_kernel_(std::move(flat_kernel)) {}

    std::string name() const override { return "wagner"; }

    Capabilities capabilities() const override {
        return {.dimensions = 2,
                .other_laws = {ViscosityLaw::dynamic, ViscosityLaw::per_phase,
                               ViscosityLaw::per_phase_dynamic},
                .follows_front = true};
    }

    std::string fingerprint() const override {
        return fmt::format("wagner d2q9={} filter={} bulk_damping={} plain_kernel={}",
                           options_.lattice == WagnerLattice::d2q9, options_.filter,
                           options_.bulk_damping, options_.plain_kernel);
    }

    std::optional<double> estimate_site_updates(const Problem& problem) const override {
        validate(problem);
        return step_count(problem) * static_cast<double>(problem.initial.grid.size());
    }

    SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                      const SolveContext& context) const override {
        validate(problem);
        require(step_count(problem) < 1e18, "a run of fewer than 1e18 steps");
        const bool flat = problem.dimensions() == 1 && options_.lattice != WagnerLattice::d2q9;
        Run run(problem, options_, flat ? flat_kernel_ : d2q9_factory(options_, context.threads));
        bool first = true;
        for (const double time : problem.output_times) {
            // Output times that share their nearest step share one snapshot.
            if ((run.advance_to(time, context) || first) &&
                sink(run.snapshot(context)) == Next::enough) {
                break;
            }
            first = false;
        }
        SolveRecord record = run.record();
        record.settings["lattice"] = std::string(flat ? "D1Q3" : "D2Q9");
        return record;
    }

private:
    WagnerOptions options_;
    KernelFactory flat_kernel_;
};

} // namespace

std::shared_ptr<const Solver> make_solver(const WagnerOptions& options, KernelFactory flat_kernel) {
    return std::make_shared<WagnerSolver>(options, std::move(flat_kernel));
}

} // namespace phasecheck::wagner

namespace phasecheck {

std::shared_ptr<const Solver> make_wagner_solver(const WagnerOptions& options) {
    return wagner::make_solver(options, options.plain_kernel ? wagner::make_plain_d1q3
                                                             : wagner::make_vector_d1q3);
}

} // namespace phasecheck
