#include <phasecheck/reference/errors.hpp>
#include <phasecheck/reference/fluid_catalogue.hpp>
#include <phasecheck/solvers/adapter.hpp>
#include <phasecheck/solvers/inspection.hpp>
#include <phasecheck/solvers/problem.hpp>
#include <phasecheck/solvers/process.hpp>
#include <phasecheck/solvers/snapshot.hpp>
#include <phasecheck/solvers/solver.hpp>
#include <phasecheck/solvers/stored_output.hpp>
#include <phasecheck/solvers/text_file.hpp>
#include <phasecheck/solvers/toml_table.hpp>
#include <phasecheck/solvers/wagner.hpp>

#include <cstdio>

using namespace phasecheck;

/// A user's own type, with a name that the library might come to want.
struct Field {
    std::vector<double> values;
};

namespace {

Next print_first(const Snapshot& snapshot) {
    const Field field = {snapshot.density};
    std::printf("read %.12g %zu %.12g %.12g %.12g\n", snapshot.time, snapshot.grid.size(),
                field.values.back(), snapshot.velocity[0].front(), snapshot.density_rounding.of(1));
    return Next::enough;
}

void print_files() {
    const TomlTable description = TomlTable::load("run/run.toml");
    read_snapshots(parse_output_spec(description.required_table("output")), "run", print_first);
    const OutputSpec in_order = {"run/front.csv",
                                 "rho",
                                 {"u"},
                                 "step",
                                 {"x", "", ""},
                                 2,
                                 3,
                                 4,
                                 5,
                                 1,
                                 TimeFrom::file,
                                 {},
                                 {},
                                 0,
                                 {},
                                 {},
                                 ""};
    read_snapshots(in_order, ".", print_first);
    read_snapshots({.files = "front.csv", .density = "rho", .velocity = {"u"}, .density_scale = 2},
                   "run", print_first);

    const Inspection found = inspect_output("run/front.csv");
    std::printf("%s %zu %s\n", found.format.c_str(), found.snapshots, found.guess.density.c_str());
    std::printf("rows %zu bytes %zu\n", read_columns("run/front.csv", {"x"}).at(0).size(),
                read_text_file("run/front.csv", 1'000'000).size());
    try {
        TomlTable::parse("a = 'text'", "inline").required_number("a");
    } catch (const InputError&) {
        std::puts("not a number");
    }
}

void print_solve() {
    Snapshot initial = {0, uniform_grid(64, 1, 0.1), {}, {}, {0, 0}, {0, 0}, {0, 0}};
    for (const double x : initial.grid.axes[0]) {
        initial.density.push_back(1 + 0.001 * std::cos(x / 6.4 * 2 * std::acos(-1.0)));
        initial.velocity[0].push_back(0);
    }
    const Fluid fluid(make_landau(1, 3, 0.5), 0.2, {0.1});
    const Problem problem = {
        "wave",
        fluid,
        0.1,
        initial,
        {{{BoundaryKind::periodic, 0}, {.kind = parse_boundary_kind("periodic")}}},
        {0, 1},
        std::nullopt,
        {{"length", 6.4}}};
    const auto solver = make_wagner_solver({WagnerLattice::automatic, true, true, false});
    const auto print = [](const Snapshot& snapshot) {
        std::printf("solved %.12g %.12g\n", snapshot.time, snapshot.density[0]);
        return Next::more;
    };
    solver->solve(problem, print, {"", nullptr, 1});
}

} // namespace

int main() {
    print_files();
    print_solve();
    const auto adapter = load_adapter("adapter/adapter.toml", {{"python", "sh"}});
    std::printf("%s %s\n", adapter->name().c_str(),
                to_string(adapter->capabilities().stress.form).c_str());
    std::puts(run_process({{"sh", "-c", "exit 3"}, "", {}, "", 60, nullptr, 1}).describe().c_str());
}
