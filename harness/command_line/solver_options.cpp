#include "command_line/solver_options.hpp"

#include "phasecheck/solvers/adapter.hpp"
#include "phasecheck/solvers/wagner.hpp"

namespace phasecheck {
namespace {

std::shared_ptr<const Solver> wagner_solver(const Arguments& arguments) {
    const bool d2q9 = arguments.choice("--lattice", {"d1q3", "d2q9"}) == 1;
    return make_wagner_solver({.lattice = d2q9 ? WagnerLattice::d2q9 : WagnerLattice::automatic,
                               .filter = !arguments.has("--no-filter"),
                               .bulk_damping = !arguments.has("--no-bulk-damping"),
                               .plain_kernel = arguments.has("--plain-kernel")});
}

bool looks_like_file(const std::string& name) {
    std::error_code error;
    return name.find_first_of("./") != std::string::npos ||
           std::filesystem::is_regular_file(name, error);
}

} // namespace

OptionGroup solver_options() {
    return {
        "Solver",
        {{"--solver", "wagner|ADAPTER.toml", "The built-in solver, or your own program"},
         {"--var", "NAME=VALUE", "A variable of the adapter", true},
         {"--lattice", "d1q3|d2q9", "For wagner: the lattice for flat problems (default: d1q3)"},
         {"--no-filter", "", "For wagner: leave out the filter against checkerboards"},
         {"--no-bulk-damping", "", "For wagner: keep the true viscosity away from fronts too"},
         {"--plain-kernel", "", "For wagner: use the scalar kernels, not the vector ones"}}};
}

std::shared_ptr<const Solver> chosen_solver(const Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    const std::optional<std::string> name = arguments.text("--solver");
    const bool own = invocation.solver && (!name || *name == invocation.solver->name());
    const bool adapter = !own && name && *name != "wagner" && looks_like_file(*name);
    if (!own && !adapter && name) {
        arguments.choice("--solver", {"wagner", "ADAPTER.toml"});
    }
    if (!adapter) {
        arguments.refuse({"--var"}, "needs --solver ADAPTER.toml");
    }
    if (!own && !adapter) {
        return wagner_solver(arguments);
    }
    arguments.refuse({"--lattice", "--no-filter", "--no-bulk-damping", "--plain-kernel"},
                     "is an option of --solver wagner only");
    return own ? invocation.solver : load_adapter(*name, arguments.named_texts("--var"));
}

} // namespace phasecheck
