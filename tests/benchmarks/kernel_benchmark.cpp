#include "plain_loops.hpp"
#include "solvers/wagner/problems.hpp"
#include "wagner/lattice_units.hpp"
#include "wagner/vector_kernels.hpp"

#include <benchmark/benchmark.h>
#include <malloc.h>

// An item is one site update.
using namespace phasecheck;
using namespace phasecheck::wagner;

namespace {

struct Lattice {
    Model model;
    Fields fields;
};

Lattice on_lattice(const Problem& problem) {
    const LatticeUnits units = choose_units(problem);
    return {make_model(problem, units, units.conversion()(problem.fluid)),
            initial_fields(problem, units)};
}

Condition landau() {
    return testing::landau(2, 0.99, 0.7);
}

/// A slab at rest between open ends. Unlike a moving front, it lasts for any number of steps.
Problem slab(const Condition& condition, std::size_t nx, std::size_t ny) {
    const Fluid fluid = starred_fluid(condition);
    const Saturation& saturation = fluid.saturation();
    const double length = static_cast<double>(nx) * fluid.interface_width() / 5;
    Problem problem = testing::resting(fluid, 5, nx, ny, [&](double x, double /*y*/) {
        return std::lerp(saturation.vapour_density, saturation.liquid_density,
                         testing::step(fluid, length / 4 - std::abs(x - length / 2)));
    });
    problem.boundaries.fill({BoundaryKind::open, saturation.vapour_density});
    return problem;
}

double allocated_bytes() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

/// As the solver runs it, with the open ends and with the filter after every seventh step.
void time_kernel(benchmark::State& state, const Problem& problem, const KernelFactory& make) {
    const Lattice lattice = on_lattice(problem);
    const double bytes_before = allocated_bytes();
    const std::unique_ptr<Kernel> kernel = make(lattice.model);
    kernel->start(lattice.fields);
    kernel->filter(0.1);
    state.counters["bytes"] = allocated_bytes() - bytes_before;
    while (state.KeepRunning()) {
        kernel->advance(7);
        kernel->filter(0.1);
    }
    if (!std::isfinite(testing::largest_difference(kernel->density(), lattice.fields.density))) {
        state.SkipWithError("the kernel diverged");
    }
    state.SetItemsProcessed(state.iterations() * 7 * lattice.model.nx * lattice.model.ny);
    state.SetLabel(kernel->target());
}

void d1q3(benchmark::State& state) {
    time_kernel(state, slab(landau(), state.range(0), 1), make_vector_d1q3);
}

void d1q3_tabulated(benchmark::State& state) {
    time_kernel(state, slab({{.eos = "van-der-waals", .temperature = 0.9}, 1, 1}, 400, 1),
                make_vector_d1q3);
}

void d2q9(benchmark::State& state) {
    const auto threads = static_cast<int>(state.range(2));
    time_kernel(state, slab(landau(), state.range(0), state.range(1)),
                [&](const Model& model) { return make_vector_d2q9(model, threads); });
}

void plain_loops(benchmark::State& state) {
    Problem problem = slab(landau(), 400, 1);
    problem.boundaries = {};
    const Lattice lattice = on_lattice(problem);
    const std::unique_ptr<Kernel> kernel = make_vector_d1q3(lattice.model);
    kernel->start(lattice.fields);
    State start = kernel->state();
    for (Plane& plane : start) {
        plane.insert(plane.begin(), PlainLoops::ghosts, 0.0);
        plane.insert(plane.end(), PlainLoops::ghosts, 0.0);
    }
    const Model& model = lattice.model;
    PlainLoops loops = {
        model.potential.cubic(), model.kappa, 1 / model.tau.constant, start[0], start[1], start[2]};

    kernel->advance(100);
    loops.advance(100);
    const Plane density(loops.density.begin() + PlainLoops::ghosts,
                        loops.density.end() - PlainLoops::ghosts);
    if (testing::largest_difference(density, kernel->density()) > 1e-12) {
        state.SkipWithError("the plain loops do not compute what the kernel does");
    }
    while (state.KeepRunning()) {
        loops.advance(7);
    }
    state.SetItemsProcessed(state.iterations() * 7 * model.nx);
}

/// The whole solver on a followed front, with its zones, inspections and snapshots.
void solver(benchmark::State& state) {
    const Problem problem = testing::followed_front(landau(), 10, 20);
    const auto wagner = make_wagner_solver();
    double updates = 0;
    while (state.KeepRunning()) {
        updates += wagner->solve(problem, [](const Snapshot&) { return Next::more; }, {})
                       .site_updates.value_or(0);
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(updates));
}

void repeated(benchmark::internal::Benchmark* benchmark) {
    benchmark->Repetitions(12)->MinTime(0.1);
}

} // namespace

BENCHMARK(d1q3)->Name("kernel/d1q3")->Arg(400)->Arg(4000)->Apply(repeated);
BENCHMARK(d1q3_tabulated)->Name("kernel/d1q3_tabulated")->Apply(repeated);
BENCHMARK(plain_loops)->Name("kernel/plain_loops")->Apply(repeated);
BENCHMARK(solver)->Name("kernel/solver")->Apply(repeated);
BENCHMARK(d2q9)
    ->Name("kernel/d2q9")
    ->Args({400, 10, 1})
    ->Args({316, 316, 1})
    ->Args({1000, 1000, 1})
    ->Apply(repeated);
BENCHMARK(d2q9)
    ->Name("kernel/d2q9_threads")
    ->Args({1000, 1000, 1})
    ->Args({1000, 1000, 2})
    ->UseRealTime()
    ->Apply(repeated);
