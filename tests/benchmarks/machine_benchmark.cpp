#include <benchmark/benchmark.h>

#include <array>
#include <vector>

namespace {

#if defined(__AVX512F__)
constexpr int lanes = 8;
#elif defined(__AVX__)
constexpr int lanes = 4;
#else
constexpr int lanes = 2;
#endif
using Vector = double __attribute__((vector_size(lanes * sizeof(double))));

/// Independent chains of multiply-adds, enough to fill every pipe. An item is one flop.
void arithmetic(benchmark::State& state) {
    constexpr int chains = 12;
    constexpr int rounds = 10000;
    std::array<Vector, chains> start = {};
    Vector factor = Vector{} + 0.5;
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(start);
        std::array<Vector, chains> values = start;
        for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
            for (Vector& value : values) {
                value = value * factor + factor;
            }
        }
        start = values;
        benchmark::DoNotOptimize(start);
    }
    state.SetItemsProcessed(state.iterations() * rounds * chains * lanes * 2);
}

/// Reads and writes in place, as the D2Q9 kernel does, an array that no cache holds.
void memory(benchmark::State& state) {
    std::vector<double> values(std::size_t{1} << 25, 1.0);
    while (state.KeepRunning()) {
        for (double& value : values) {
            value += 1;
        }
        benchmark::DoNotOptimize(values.data());
        benchmark::ClobberMemory();
    }
    state.SetBytesProcessed(state.iterations() * std::ssize(values) * 2 * 8);
}

} // namespace

BENCHMARK(arithmetic)->Name("machine/arithmetic")->Repetitions(5)->MinTime(0.1);
BENCHMARK(memory)->Name("machine/memory")->Repetitions(3)->MinTime(0.1);
