#include "solvers/wagner/problems.hpp"
#include "support/scratch_folder.hpp"

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

// The program as users run it, from its start to its exit with the reports written.
using namespace phasecheck;
using wagner::testing::landau;

namespace {

using Words = std::vector<std::string>;

/// True if the command exits with 0. `run_process` would add a fork of this large program to the
/// time.
bool passes(Words command, const ScratchFolder& folder) {
    std::vector<char*> words(command.size() + 1);
    std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.path().c_str());
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "log", O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    pid_t child = 0;
    int status = 1;
    if (posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ) == 0) {
        waitpid(child, &status, 0);
    }
    posix_spawn_file_actions_destroy(&actions);
    return status == 0;
}

/// Only a run that passes counts. A second run under GNU time gives the peak memory.
void time_program(benchmark::State& state, const ScratchFolder& folder, Words command) {
    command.insert(command.begin(), PHASECHECK_PROGRAM);
    command.insert(command.end(), {"--out", "out"});
    bool passed = true;
    while (state.KeepRunning()) {
        passed = passes(command, folder) && passed;
    }
    command.insert(command.begin(), {"time", "--format=%M", "--output=peak"});
    if (!passed || !passes(command, folder)) {
        state.SkipWithError("phasecheck did not pass");
        return;
    }
    state.counters["bytes"] = 1024 * std::stod(folder.read("peak"));
}

void suite(benchmark::State& state, const std::string& name) {
    time_program(state, {}, {"run", "--suite", name, "--jobs", std::to_string(state.range(0))});
}

/// OpenLB's example has densities 1 and 2, γ = 0.001, ξ = 5 and ν = 0.1, and holds the vapour at
/// 0.99 of saturation, where ρ_v = 0.98091. So κ = 3√2·ξγ, and ν* = ν/√(κρ_v) = 0.69324.
void openlb_condition(benchmark::State& state) {
    const ScratchFolder folder;
    time_program(state, folder,
                 {"run", "evaporation", "--density-ratio", "2", "--pressure-fraction", "0.99",
                  "--viscosity", "0.69324", "--resolution", "6", "--jobs", "1"});
    if (state.error_occurred()) {
        return;
    }
    const nlohmann::json report = nlohmann::json::parse(folder.read("out/report.json"));
    for (const nlohmann::json& check : report.at("cases").at(0).at("checks")) {
        if (check.at("name") == "interface_speed") {
            state.counters["error"] = std::abs(check.at("relative_error").get<double>());
        }
    }
}

/// The case's own time has the solver's set-up and the judging in it, but not the program's start.
void evaporation(benchmark::State& state) {
    const ScratchFolder folder;
    time_program(state, folder, {"run", "evaporation", "--jobs", "1"});
    if (state.error_occurred()) {
        return;
    }
    const nlohmann::json report = nlohmann::json::parse(folder.read("out/report.json"));
    const nlohmann::json& cost = report.at("cases").at(0).at("cost");
    const double updates = cost.at("site_updates");
    state.counters["updates"] = updates;
    state.counters["case_rate"] = updates / cost.at("seconds").get<double>();
}

/// So many cases of nearly equal cost.
void cases(benchmark::State& state) {
    std::string text;
    for (int i = 0; i < state.range(0); ++i) {
        text += fmt::format("[[case]]\nname = 'evaporation'\ndensity_ratio = 8\n"
                            "pressure_fraction = 0.9\nviscosity = {}\nresolution = 6\n",
                            (1000 + i) / 1000.0);
    }
    const ScratchFolder folder;
    folder.write("cases.toml", text);
    time_program(state, folder, {"run", "--suite", "cases.toml", "--jobs", "1"});
}

/// The exact front, written as so many snapshots of so many nodes, is judged by `check`.
void check(benchmark::State& state) {
    const auto snapshots = state.range(0);
    const auto nodes = state.range(1);
    const Fluid fluid = starred_fluid(landau(8, 0.9, 1));
    const Front front = exact_viscous_front(fluid, 0.9);
    const double width = fluid.interface_width();
    const double interval = 40 * width / front.speed / static_cast<double>(snapshots);
    const ScratchFolder folder;
    for (int step = 0; step < snapshots; ++step) {
        std::string table = "x,rho,u\n";
        for (int i = 0; i < nodes; ++i) {
            const double x = 100 * width * i / static_cast<double>(nodes);
            const double density =
                front.profile->density(x - 30 * width - front.speed * interval * step);
            table += fmt::format("{},{},{}\n", x, density, front.velocity_at_density(density));
        }
        folder.write(fmt::format("front_{}.csv", step), table);
    }
    const Saturation& saturation = fluid.saturation();
    folder.write("run.toml", fmt::format(R"(case = "evaporation"
fluid = {{ eos = "landau", rho_vapour_sat = {}, rho_liquid_sat = {}, interface_width = {}, kappa = 1, viscosity = 1 }}
conditions = {{ pressure_fraction = 0.9 }}
output = {{ files = "front_*.csv", density = "rho", velocity = "u", x = "x", time_scale = {} }}
)",
                                         saturation.vapour_density, saturation.liquid_density,
                                         width, interval));
    time_program(state, folder, {"check", "run.toml"});
}

void once(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(1)->UseRealTime();
}

} // namespace

BENCHMARK_CAPTURE(suite, smoke, "smoke")
    ->Name("verdict/smoke")
    ->Arg(2)
    ->Apply(once)
    ->Repetitions(3);
BENCHMARK_CAPTURE(suite, table, "table")
    ->Name("verdict/table")
    ->Arg(1)
    ->Arg(2)
    ->Apply(once)
    ->Repetitions(10);
BENCHMARK_CAPTURE(suite, paper, "paper")
    ->Name("verdict/paper")
    ->Arg(1)
    ->Arg(2)
    ->Apply(once)
    ->Repetitions(3);
BENCHMARK(openlb_condition)->Name("verdict/openlb")->Apply(once)->Repetitions(20);
BENCHMARK(evaporation)->Name("verdict/evaporation")->Apply(once)->Repetitions(20);
BENCHMARK(cases)->Name("verdict/cases")->Arg(10)->Arg(100)->Apply(once)->Repetitions(2);
BENCHMARK(check)
    ->Name("verdict/check")
    ->Args({100, 1000})
    ->Args({1000, 1000})
    ->Args({100, 10000})
    ->Apply(once)
    ->Repetitions(2);
