#include "solvers/wagner/problems.hpp"

#include <benchmark/benchmark.h>

using namespace phasecheck;
using wagner::testing::landau;

namespace {

using Solution = Front (*)(const Fluid&, double);

Front exact(const Fluid& fluid, double pressure_fraction) {
    return exact_viscous_front(fluid, pressure_fraction);
}

/// From the condition on, so the Maxwell construction and the surface tension count too.
void reference(benchmark::State& state, Solution solve, const Condition& condition) {
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(solve(starred_fluid(condition), condition.pressure_fraction));
    }
}

Condition peng_robinson() {
    return {{.eos = "peng-robinson", .temperature = 0.8}, 0.97, 1};
}

void briefly(benchmark::internal::Benchmark* benchmark) {
    benchmark->Repetitions(3)->MinTime(0.05);
}

} // namespace

BENCHMARK_CAPTURE(reference, inviscid, inviscid_front, landau(8, 0.9, 1))->Apply(briefly);
BENCHMARK_CAPTURE(reference, approximate, approximate_viscous_front, landau(8, 0.9, 1))
    ->Apply(briefly);
BENCHMARK_CAPTURE(reference, jamet, jamet_front, landau(8, 0.9, 1))->Apply(briefly);
BENCHMARK_CAPTURE(reference, exact_2, exact, landau(2, 0.97, 6.4))->Apply(briefly);
BENCHMARK_CAPTURE(reference, exact_8, exact, landau(8, 0.9, 1))->Apply(briefly);
BENCHMARK_CAPTURE(reference, exact_32, exact, landau(32, 0.9, 0.025))->Apply(briefly);
BENCHMARK_CAPTURE(reference, exact_peng_robinson, exact, peng_robinson())->Apply(briefly);
